//! Drawing a graph as SVG.

use std::{collections::HashSet, error::Error, ops::Range};

use plotters::{coord::Shift, prelude::*};

const SIZE: (u32, u32) = (900, 560);
/// Okabe and Ito's colours, which stay apart with colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
/// Beyond this the axes' arithmetic overflows.
const COORDINATE_LIMIT: f64 = 1e100;

pub struct Chart {
    /// The name of its file, without `.svg`.
    pub name: &'static str,
    pub title: String,
    pub note: String,
    pub horizontal: Axis,
    pub vertical: Axis,
    pub layers: Vec<Layer>,
}

pub struct Axis {
    pub title: String,
    pub range: Range<f64>,
    /// The number to print at a place, or `None` for no label there.
    pub label: fn(f64) -> Option<f64>,
}

pub enum Layer {
    Dots(Vec<(f64, f64)>),
    Bars(Vec<(f64, f64)>),
    Line(String, Vec<(f64, f64)>),
}

impl Axis {
    /// A linear axis that holds `values`, with a margin.
    pub fn around(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
        let (low, high) = values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        let margin = if low == high { 1.0 } else { (high - low) * 0.02 };
        Self { title: title.into(), range: low - margin..high + margin, label: Some }
    }

    /// Labels only the integers.
    pub fn whole(self) -> Self {
        Self { label: |place| ((place - place.round()).abs() < 1e-6).then_some(place.round()), ..self }
    }

    fn is_drawable(&self) -> bool {
        let Range { start, end } = self.range;
        let size = start.abs().max(end.abs());
        size < COORDINATE_LIMIT && end - start > size * 1e-9
    }

    fn text(&self, place: f64) -> String {
        match (self.label)(place) {
            None => String::new(),
            Some(value) if value.abs() >= 1e12 => format!("{value:.2e}"),
            Some(value) => ((value * 1000.0).round() / 1000.0 + 0.0).to_string(),
        }
    }
}

impl Chart {
    /// `None` if there is nothing to draw, or floats cannot tell the values apart.
    pub fn svg(&self) -> Option<String> {
        let mut svg = String::new();
        if self.horizontal.is_drawable() && self.vertical.is_drawable() {
            self.draw(&SVGBackend::with_string(&mut svg, SIZE).into_drawing_area()).ok()?;
        }
        (!svg.is_empty()).then_some(svg)
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<(), Box<dyn Error>> {
        let (horizontal, vertical) = (&self.horizontal, &self.vertical);
        area.fill(&WHITE)?;
        let mut plane = ChartBuilder::on(area)
            .caption(&self.title, ("sans-serif", 22))
            .margin(14)
            .margin_right(40)
            .x_label_area_size(48)
            .y_label_area_size(80)
            .build_cartesian_2d(horizontal.range.clone(), vertical.range.clone())?;
        plane
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .label_style(("sans-serif", 16))
            .axis_desc_style(("sans-serif", 18))
            .x_desc(&horizontal.title)
            .y_desc(&vertical.title)
            .x_label_formatter(&|&place| horizontal.text(place))
            .y_label_formatter(&|&place| vertical.text(place))
            .draw()?;
        let mut has_legend = false;
        let mut layers: Vec<_> = self.layers.iter().zip(COLOURS.iter().cycle()).collect();
        // A line would hide the dots that lie on it.
        layers.sort_by_key(|(layer, _)| matches!(layer, Layer::Dots(_)));
        for (layer, &colour) in layers {
            match layer {
                Layer::Dots(points) => {
                    let radius = match points.len() {
                        0..=50 => 3,
                        51..=2000 => 2,
                        _ => 1,
                    };
                    // One dot a pixel keeps the file small however many points there are.
                    let mut taken = HashSet::new();
                    let is_inside = |(x, y): &&(f64, f64)| horizontal.range.contains(x) && vertical.range.contains(y);
                    let visible: Vec<_> = points
                        .iter()
                        .filter(is_inside)
                        .filter(|point| taken.insert(plane.backend_coord(point)))
                        .collect();
                    plane.draw_series(visible.into_iter().map(|&point| Circle::new(point, radius, colour.filled())))?;
                }
                Layer::Bars(bars) => {
                    let bar = |&(x, y): &(f64, f64)| Rectangle::new([(x - 0.4, 0.0), (x + 0.4, y)], colour.filled());
                    plane.draw_series(bars.iter().map(bar))?;
                }
                Layer::Line(name, points) => {
                    has_legend = true;
                    let style = colour.mix(0.6).stroke_width(2);
                    let series = plane.draw_series([PathElement::new(points.clone(), style)])?;
                    series.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
                }
            }
        }
        if has_legend {
            let mut legend = plane.configure_series_labels();
            legend.position(SeriesLabelPosition::UpperRight).label_font(("sans-serif", 16));
            legend.background_style(WHITE.mix(0.9)).border_style(BLACK.mix(0.3)).draw()?;
        }
        Ok(area.present()?)
    }
}
