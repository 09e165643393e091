//! What every picture has: a frame with titles and a grid, and the SVG around its marks.

use super::axis::Axis;

pub(super) type Pixel = [f64; 2];

const SIZE: Pixel = [760.0, 580.0];
/// The frame: left and right, then bottom and top.
pub(super) const FRAME: [[f64; 2]; 2] = [[84.0, 736.0], [524.0, 68.0]];
const TITLE_LENGTH: usize = 84;
const SUBTITLE_LENGTH: usize = 110;
/// About the width of a digit at the size of the labels.
pub(super) const CHARACTER_WIDTH: f64 = 6.7;

pub(super) struct Canvas<'a> {
    pub title: &'a str,
    pub subtitle: &'a str,
    pub axes: &'a [Axis; 2],
    pub axis_names: [&'a str; 2],
}

impl Canvas<'_> {
    /// The whole picture. `clipped` is cut off at the frame, and `marks` lie over it.
    pub fn svg(&self, clipped: &str, marks: &str) -> String {
        let ([width, height], [[left, right], [bottom, top]]) = (SIZE, FRAME);
        let frame = format!(r#"x="{left}" y="{top}" width="{}" height="{}""#, right - left, bottom - top);
        let title = escape(&shortened(self.title, TITLE_LENGTH));
        let title_size = if title.chars().count() > 64 { 14 } else { 18 };
        let (subtitle, grid) = (escape(&shortened(self.subtitle, SUBTITLE_LENGTH)), self.grid());
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}"
  role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#333">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="white"/>
<text x="{left}" y="30" font-size="{title_size}" fill="black">{title}</text>
<text x="{left}" y="52" font-size="13">{subtitle}</text>
{grid}
<rect {frame} fill="none" stroke="#888"/>
<clipPath id="ellog-frame"><rect {frame}/></clipPath>
<g clip-path="url(#ellog-frame)">
{clipped}
</g>
{marks}
</svg>
"##
        )
    }

    fn grid(&self) -> String {
        let [[left, right], [bottom, top]] = FRAME;
        let colour = |label: &str| if label == "0" { "#999" } else { "#e6e6e6" };
        let mut lines = Vec::new();
        let longest = self.axes[0].ticks(56.0).iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        for (x, label) in self.axes[0].ticks(f64::max(56.0, CHARACTER_WIDTH * (longest + 3) as f64)) {
            lines.push(format!(r#"<path d="M{x:.1} {top}V{bottom}" stroke="{}"/>"#, colour(&label)));
            lines.push(format!(r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#, bottom + 18.0));
        }
        for (y, label) in self.axes[1].ticks(32.0) {
            lines.push(format!(r#"<path d="M{left} {y:.1}H{right}" stroke="{}"/>"#, colour(&label)));
            lines.push(format!(r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, left - 7.0, y + 4.0));
        }
        let places = [
            format!("translate({} {})", (left + right) / 2.0, bottom + 42.0),
            format!("translate(20 {}) rotate(-90)", (top + bottom) / 2.0),
        ];
        for ((axis, name), place) in self.axes.iter().zip(self.axis_names).zip(places) {
            let origin = shortened(&axis.origin.as_abs().to_string(), 40);
            let shift = match axis.origin.cmp0() {
                std::cmp::Ordering::Equal => String::new(),
                sign => format!(" {} {origin}", if sign.is_gt() { '−' } else { '+' }),
            };
            let scale = if axis.is_logarithmic { " (logarithmic away from 0)" } else { "" };
            let name = format!(r#"<tspan font-style="italic">{}</tspan>"#, escape(&shortened(name, 40)));
            lines.push(format!(
                r#"<text transform="{place}" text-anchor="middle" font-size="13">{name}{shift}{scale}</text>"#
            ));
        }
        lines.join("\n")
    }
}

pub(super) fn polylines(polylines: &[Vec<Pixel>], colour: &str) -> String {
    let polyline = |pixels: &Vec<Pixel>| {
        let mut corners: Vec<String> = pixels.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        corners.dedup();
        (corners.len() > 1).then(|| format!("M{}", corners.join("L")))
    };
    let path: String = polylines.iter().filter_map(polyline).collect();
    format!(
        r#"<path fill="none" stroke="{colour}" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round" d="{path}"/>"#
    )
}

fn shortened(text: &str, length: usize) -> String {
    if text.chars().count() <= length {
        text.to_owned()
    } else {
        text.chars().take(length - 1).chain(['…']).collect()
    }
}

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
