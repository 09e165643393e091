//! Pictures as SVG: here the real curve with its solutions, and in `chart` graphs of data.

mod axis;
mod canvas;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod chart;
mod trace;

use ellog_arb::Ball;
use rug::Rational;

use self::{
    axis::Axis,
    canvas::{Canvas, FRAME, Pixel, escape, polylines},
};
use crate::{
    algebra::{Polynomial, Univariate},
    language::Equation,
    reduce::Pair,
};

/// With more solutions than this, labels would hide the picture. Each still shows its values on hover.
const LABEL_LIMIT: usize = 60;
const LABEL_LENGTH: usize = 30;

/// A curve and those of its points that solve a problem.
pub(crate) struct Picture<'a> {
    pub equation: &'a Equation,
    /// The problem, for the title.
    pub understood: &'a str,
    pub solutions: &'a [Pair],
    pub primes: &'a [u64],
    /// How many solutions there are, and how sure that is.
    pub summary: String,
}

pub(crate) fn plot(&Picture { equation, understood, solutions, primes, ref summary }: &Picture) -> String {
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
    let layout = |is_logarithmic| {
        let axes = [0, 1].map(|index| Axis::new(origins[index].clone(), &shown[index], is_logarithmic, FRAME[index]));
        let mark = |(x, y)| [axes[0].position(x), axes[1].position(y)];
        let marks: Vec<Pixel> = offsets[0].iter().zip(&offsets[1]).map(mark).collect();
        (axes, marks)
    };
    let (linear, logarithmic) = (layout(false), layout(true));
    let is_crowded = shown.iter().any(|values| Axis::crowds(values)) || touching(&linear.1) > touching(&logarithmic.1);
    let (axes, marks) = if is_crowded { logarithmic } else { linear };

    let traced = trace::trace(&curve, &axes, &marks);
    let canvas = Canvas {
        title: &typeset(understood),
        subtitle: &(summary.clone() + &prime_set(primes)),
        axes: &axes,
        axis_names: [&equation.variables[0], &equation.variables[1]],
    };
    let labels: Vec<[String; 2]> = solutions.iter().map(|pair| pair.each_ref().map(ToString::to_string)).collect();
    canvas.svg(&polylines(&traced, "#2a6fb0"), &points(&marks, &labels, &traced.concat()))
}

/// How many pairs of dots are too close to be told apart. Among very many, the first stand for all.
fn touching(marks: &[Pixel]) -> usize {
    const DISTANCE: f64 = 10.0;
    let marks = &marks[..marks.len().min(1000)];
    let close_before = |(place, [x, y]): (usize, &Pixel)| {
        marks[..place].iter().filter(|other| (other[0] - x).hypot(other[1] - y) < DISTANCE).count()
    };
    marks.iter().enumerate().map(close_before).sum()
}

/// "; S = {2, 5}", or nothing for integral points.
fn prime_set(primes: &[u64]) -> String {
    let join = |primes: &[u64]| primes.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
    match primes {
        [] => String::new(),
        [.., last] if primes.len() > 8 => {
            format!("; S = {{{}, …, {last}}}, {} primes", join(&primes[..4]), primes.len())
        }
        _ => format!("; S = {{{}}}", join(primes)),
    }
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
