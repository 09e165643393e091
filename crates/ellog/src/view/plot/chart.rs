//! Graphs of data, for the reports of the `ellog` command. They are not part of the stable interface.

use std::{collections::HashSet, ops::Range};

use super::{
    axis::Axis,
    canvas::{CHARACTER_WIDTH, Canvas, FRAME, Pixel, escape, polylines},
};

/// Okabe and Ito's colours, which stay apart with colour blindness.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
/// The share of an axis that is left free at each end.
const MARGIN: f64 = 0.025;

/// A graph. Each layer has its own colour.
pub struct Chart {
    pub title: String,
    pub horizontal: Scale,
    pub vertical: Scale,
    pub layers: Vec<Layer>,
}

/// What an axis shows. Its ticks are integers.
pub struct Scale {
    pub name: String,
    pub range: Range<f64>,
    /// Away from 0, on both sides.
    pub is_logarithmic: bool,
}

pub enum Layer {
    Dots(Vec<(f64, f64)>),
    /// They stand on 0, and are nearly 1 wide.
    Bars(Vec<(f64, f64)>),
    /// With its name in the legend.
    Line(String, Vec<(f64, f64)>),
}

impl Scale {
    /// A linear scale that holds `values`.
    pub fn around(name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
        let (low, high) = values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        let room = if low == high { 1.0 } else { 0.0 };
        Self { name: name.into(), range: low - room..high + room, is_logarithmic: false }
    }

    pub fn logarithmic(self) -> Self {
        Self { is_logarithmic: true, ..self }
    }

    /// `None` if there are no values, or floats cannot tell them apart.
    fn axis(&self, pixels: [f64; 2]) -> Option<Axis> {
        let Range { start, end } = self.range;
        let is_drawable = (end - start).is_finite() && end - start > start.abs().max(end.abs()) * 1e-9;
        is_drawable.then(|| Axis::spanning([start, end], MARGIN, self.is_logarithmic, pixels))
    }
}

impl Chart {
    /// `None` if there is nothing to draw.
    pub fn svg(&self) -> Option<String> {
        let axes = [self.horizontal.axis(FRAME[0])?, self.vertical.axis(FRAME[1])?];
        let pixel = |&(x, y): &(f64, f64)| [axes[0].position_of_float(x), axes[1].position_of_float(y)];
        let mut layers: Vec<_> = self.layers.iter().zip(COLOURS.into_iter().cycle()).collect();
        // A line would hide the dots that lie on it.
        layers.sort_by_key(|(layer, _)| matches!(layer, Layer::Dots(_)));
        let draw = |&(layer, colour): &(&Layer, &str)| match layer {
            Layer::Dots(points) => dots(points.iter().map(pixel).collect(), colour),
            Layer::Line(_, points) => polylines(&[points.iter().map(pixel).collect()], colour),
            Layer::Bars(bars) => {
                let bar = |&(x, y): &(f64, f64)| {
                    let ([left, base], [right, top]) = (pixel(&(x - 0.4, 0.0)), pixel(&(x + 0.4, y)));
                    format!("M{left:.1} {base:.1}V{top:.1}H{right:.1}V{base:.1}Z")
                };
                format!(r#"<path fill="{colour}" d="{}"/>"#, bars.iter().map(bar).collect::<String>())
            }
        };
        let drawing: Vec<String> = layers.iter().map(draw).collect();
        let axis_names = [&self.horizontal.name[..], &self.vertical.name];
        Some(
            Canvas { title: &self.title, subtitle: "", axes: &axes, axis_names }
                .svg(&drawing.join("\n"), &legend(&layers)),
        )
    }
}

/// One path of round points. One a pixel keeps the file small however many there are.
fn dots(pixels: Vec<Pixel>, colour: &str) -> String {
    let diameter = match pixels.len() {
        0..=50 => 6.0,
        51..=2000 => 4.0,
        _ => 2.4,
    };
    let mut taken = HashSet::new();
    let whole = pixels.iter().map(|pixel| pixel.map(|place| place.round() as i32));
    let path: String = whole.filter(|&pixel| taken.insert(pixel)).map(|[x, y]| format!("M{x} {y}h0")).collect();
    format!(r#"<path stroke="{colour}" stroke-width="{diameter}" stroke-linecap="round" d="{path}"/>"#)
}

/// The names of the lines, in a row above the frame, where they hide nothing.
fn legend(layers: &[(&Layer, &str)]) -> String {
    const SAMPLE_WIDTH: f64 = 22.0;
    let ([[left, right], [_, top]], mut legend) = (FRAME, String::new());
    let (mut x, mut y) = (left, top - 22.0);
    for (layer, colour) in layers {
        let Layer::Line(name, _) = layer else { continue };
        let width = SAMPLE_WIDTH + CHARACTER_WIDTH * (name.chars().count() + 1) as f64;
        if x + width > right {
            (x, y) = (left, y + 14.0);
        }
        legend += &format!(r#"<path d="M{x:.1} {y}h16" stroke="{colour}" stroke-width="3"/>"#);
        legend += &format!(r#"<text x="{:.1}" y="{}">{}</text>"#, x + SAMPLE_WIDTH, y + 4.0, escape(name));
        x += width;
    }
    legend
}
