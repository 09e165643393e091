//! The real curve with its solutions, as SVG.

mod axis;
mod trace;

use ellog_arb::Ball;
use rug::Rational;

use self::{axis::Axis, trace::Pixel};
use crate::{
    Answer, Error,
    algebra::{Polynomial, Univariate},
    equation,
    number::parse_rational,
};

const SIZE: Pixel = [760.0, 580.0];
/// The frame: left and right, then bottom and top.
const FRAME: [[f64; 2]; 2] = [[84.0, 736.0], [524.0, 68.0]];
/// With more solutions than this, labels would hide the picture. Each still shows its values on hover.
const LABEL_LIMIT: usize = 60;
const LABEL_LENGTH: usize = 30;
const TITLE_LENGTH: usize = 84;

pub(super) fn plot(answer: &Answer) -> Result<String, Error> {
    let equation = equation::read(&answer.equation)?;
    let parse =
        |text: &String| parse_rational(text).ok_or_else(|| Error::new("a solution of this answer is not a number"));
    let solutions: Vec<[Rational; 2]> =
        answer.solutions.iter().map(|[x, y]| Ok([parse(x)?, parse(y)?])).collect::<Result<_, Error>>()?;
    let origins =
        [0, 1].map(|index| Axis::origin(&solutions.iter().map(|pair| pair[index].clone()).collect::<Vec<_>>()));
    let curve = equation
        .polynomial
        .compose(&[0, 1].map(|index| Polynomial::variable(index) + Polynomial::constant(&origins[index])));
    let offsets = [0, 1].map(|index| {
        solutions
            .iter()
            .map(|pair| Ball::from_rational(&(pair[index].clone() - &origins[index]), 64))
            .collect::<Vec<_>>()
    });
    let shown = with_landmarks(&curve, offsets.clone());
    let is_logarithmic = shown.iter().any(|values| Axis::crowds(values));
    let axes = [0, 1].map(|index| Axis::new(origins[index].clone(), &shown[index], is_logarithmic, FRAME[index]));
    let marks: Vec<Pixel> =
        offsets[0].iter().zip(&offsets[1]).map(|(x, y)| [axes[0].position(x), axes[1].position(y)]).collect();

    let polylines = trace::trace(&curve, &axes, &marks);

    let ([width, height], [[left, right], [bottom, top]]) = (SIZE, FRAME);
    let frame = format!(r#"x="{left}" y="{top}" width="{}" height="{}""#, right - left, bottom - top);
    let title = escape(&shortened(&typeset(&answer.understood), TITLE_LENGTH));
    let title_size = if title.chars().count() > 64 { 14 } else { 18 };
    let (summary, grid) = (escape(&super::summary(answer)), grid(&axes, &answer.variables));
    let (curve, points) = (path(&polylines), points(&marks, &answer.solutions, &polylines.concat()));
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}"
  role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#333">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="white"/>
<text x="{left}" y="30" font-size="{title_size}" fill="black">{title}</text>
<text x="{left}" y="52" font-size="13">{summary}</text>
{grid}
<rect {frame} fill="none" stroke="#888"/>
<clipPath id="ellog-frame"><rect {frame}/></clipPath>
<path clip-path="url(#ellog-frame)" fill="none" stroke="#2a6fb0" stroke-width="1.6" stroke-linecap="round"
  stroke-linejoin="round" d="{curve}"/>
{points}
</svg>
"##
    ))
}

/// Adds values that bring the shape of the curve into view: where it meets the axes, and points between those.
fn with_landmarks(curve: &Polynomial, mut shown: [Vec<Ball>; 2]) -> [Vec<Ball>; 2] {
    let real_roots = |fibre: Univariate| -> Vec<Ball> {
        let roots = if fibre.degree() == 0 { Vec::new() } else { fibre.radical().real_roots() };
        roots.iter().filter_map(|root| Some(root.enclose(256)?.midpoint())).collect()
    };
    for (along, across) in [(0, 1), (1, 0)] {
        let crossings = real_roots(curve.at(across, &Rational::new()).to_univariate(along));
        for pair in crossings.windows(2) {
            let Some(middle) = (&pair[0] + &pair[1]).shifted(3).nearest_integer() else { continue };
            let above = real_roots(curve.at(along, &(Rational::from(middle) / 16u32)).to_univariate(across));
            shown[across].extend(
                above
                    .into_iter()
                    .min_by(|a, b| a.to_f64().abs().total_cmp(&b.to_f64().abs()))
                    .into_iter()
                    .flat_map(|y| [-&y, y]),
            );
        }
        shown[along].extend(crossings);
    }
    shown
}

fn grid(axes: &[Axis; 2], names: &[String; 2]) -> String {
    let [[left, right], [bottom, top]] = FRAME;
    let colour = |label: &str| if label == "0" { "#999" } else { "#e6e6e6" };
    let mut lines = Vec::new();
    for (x, label) in axes[0].ticks(56.0) {
        lines.push(format!(r#"<path d="M{x:.1} {top}V{bottom}" stroke="{}"/>"#, colour(&label)));
        lines.push(format!(r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#, bottom + 18.0));
    }
    for (y, label) in axes[1].ticks(32.0) {
        lines.push(format!(r#"<path d="M{left} {y:.1}H{right}" stroke="{}"/>"#, colour(&label)));
        lines.push(format!(r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, left - 7.0, y + 4.0));
    }
    let places = [
        format!("translate({} {})", (left + right) / 2.0, bottom + 42.0),
        format!("translate(20 {}) rotate(-90)", (top + bottom) / 2.0),
    ];
    for ((axis, name), place) in axes.iter().zip(names).zip(places) {
        let shift = match axis.origin.cmp0() {
            std::cmp::Ordering::Equal => String::new(),
            sign => format!(
                " {} {}",
                if sign.is_gt() { '−' } else { '+' },
                shortened(&axis.origin.as_abs().to_string(), 40)
            ),
        };
        let scale = if axis.is_logarithmic { " (logarithmic away from 0)" } else { "" };
        let name = format!(r#"<tspan font-style="italic">{}</tspan>"#, escape(&shortened(name, 20)));
        lines.push(format!(
            r#"<text transform="{place}" text-anchor="middle" font-size="13">{name}{shift}{scale}</text>"#
        ));
    }
    lines.join("\n")
}

fn path(polylines: &[Vec<Pixel>]) -> String {
    let polyline = |pixels: &Vec<Pixel>| {
        let mut corners: Vec<String> = pixels.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        corners.dedup();
        (corners.len() > 1).then(|| format!("M{}", corners.join("L")))
    };
    polylines.iter().filter_map(polyline).collect()
}

/// A dot for each solution, and its values where they fit without covering another dot or label.
fn points(marks: &[Pixel], solutions: &[[String; 2]], curve: &[Pixel]) -> String {
    let [[left, right], [bottom, top]] = FRAME;
    let (radius, rim) = if marks.len() > LABEL_LIMIT { (2.2, "none") } else { (3.6, "white") };
    let style = format!(r##"r="{radius}" fill="#d1402f" stroke="{rim}" stroke-width="0.8""##);
    let mut taken: Vec<[f64; 4]> = marks.iter().map(|[x, y]| [x - 4.0, x + 4.0, y - 4.0, y + 4.0]).collect();
    let mut lines = Vec::new();
    // The largest solutions are the ones a reader looks for, so they choose first.
    let mut order: Vec<usize> = (0..marks.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(solutions[index].concat().replace('-', "").len()));
    for index in order {
        let ([x, y], label) = (marks[index], format!("({})", solutions[index].join(", ")).replace('-', "−"));
        lines.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" {style}><title>{}</title></circle>"#, escape(&label)));
        let length = label.chars().count();
        if marks.len() > LABEL_LIMIT || length > LABEL_LENGTH {
            continue;
        }
        let width = 5.7 * length as f64;
        let ([above, level, below], [before, after]) = ([y - 16.0, y - 5.5, y + 5.0], [x - 6.0 - width, x + 6.0]);
        let corners = [above, below, level].into_iter().flat_map(|y| [[after, y], [before, y]]);
        let covered = |[x0, x1, y0, y1]: &[f64; 4]| {
            curve.iter().filter(|[x, y]| (x0..x1).contains(&x) && (y0..y1).contains(&y)).count()
        };
        let is_free = |[x0, x1, y0, y1]: &[f64; 4]| {
            *x0 > left
                && *x1 < right
                && *y0 > top
                && *y1 < bottom
                && taken.iter().all(|b| *x1 < b[0] || b[1] < *x0 || *y1 < b[2] || b[3] < *y0)
        };
        if let Some(area) = corners.map(|[x, y]| [x, x + width, y, y + 11.0]).filter(is_free).min_by_key(covered) {
            let (anchor, x) = if area[0] < x { ("end", area[1]) } else { ("start", area[0]) };
            let place = format!(r#"x="{x:.1}" y="{:.1}" text-anchor="{anchor}" font-size="11""#, area[3] - 2.0);
            lines.push(format!(
                r#"<text {place} stroke="white" stroke-width="3" paint-order="stroke">{}</text>"#,
                escape(&label)
            ));
            taken.push(area);
        }
    }
    lines.join("\n")
}

/// The equation with raised exponents and true minus signs.
fn typeset(equation: &str) -> String {
    let mut parts = equation.split('^');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (digits, rest) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        text += &if digits.is_empty() { "^".to_owned() } else { axis::raised(digits) };
        text += rest;
    }
    text.replace('-', "−").replace('*', "·")
}

fn shortened(text: &str, length: usize) -> String {
    if text.chars().count() <= length {
        text.to_owned()
    } else {
        text.chars().take(length - 1).chain(['…']).collect()
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
