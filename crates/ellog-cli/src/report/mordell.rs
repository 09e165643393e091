//! The tables and graphs of Gebel, Pethő and Zimmer, "On Mordell's equation", §5 and §6.

use ellog::chart::{Chart, Layer, Scale};
use rug::Integer;

use super::{
    graphs::Graph,
    sample::{Member, Sample},
    table::{Table, by_rank, number, rank_columns, ratio},
    tables::{grouped, round_step},
};

pub fn tables(sample: &Sample) -> Vec<Table> {
    let mut tables =
        if sample.has_ranks() { vec![growing_ranges(sample), sixth_power_free(sample)] } else { Vec::new() };
    tables.push(hall_ratios(sample));
    tables
}

fn constant(member: &Member) -> &Integer {
    member.mordell.as_ref().expect("all members are Mordell curves")
}

/// Each integral x once, with its member.
fn abscissas(sample: &Sample) -> impl Iterator<Item = (&Member, Integer)> {
    sample.members.iter().flat_map(|member| {
        let upper_half = member.solutions.iter().filter(|solution| !solution[1].starts_with('-'));
        upper_half.filter_map(move |solution| Some((member, solution[0].parse().ok()?)))
    })
}

fn add_with_percentages(table: &mut Table, heading: &str, members: &[&Member], counts: Vec<String>) {
    let percentage = |count: &String| ratio(100 * count.parse::<usize>().unwrap_or(0), members.len());
    let percentages: Vec<String> = counts.iter().map(percentage).collect();
    table.sum_up(heading, members, counts);
    table.sum_up(format!("{heading} (%)"), members, percentages);
}

/// Table I.
fn growing_ranges(sample: &Sample) -> Table {
    let ranks = sample.ranks();
    let columns = rank_columns("range", &ranks, &["curves", "unproved"]);
    let mut table = Table::new("ranks-growing", "Ranks of y² = x³ + k over growing ranges", "", columns);
    for (is_positive, mut members) in grouped(sample, |member| Some(*constant(member) > 0)) {
        members.sort_by(|a, b| constant(a).cmp_abs(constant(b)));
        let greatest = constant(members[members.len() - 1]).clone().abs();
        let (step, mut counted) = (round_step(&greatest, 10), 0);
        for multiple in 1..=10u32 {
            let bound = (step.clone() * multiple).min(greatest.clone());
            let within = &members[..members.partition_point(|member| constant(member).cmp_abs(&bound).is_le())];
            if within.len() > std::mem::replace(&mut counted, within.len()) {
                let heading = if is_positive { format!("0 < k ≤ {bound}") } else { format!("0 > k ≥ -{bound}") };
                add_with_percentages(&mut table, &heading, within, by_rank(within, &ranks, number));
            }
        }
    }
    table
}

/// Table II.
fn sixth_power_free(sample: &Sample) -> Table {
    let ranks = sample.ranks();
    let columns = rank_columns("range", &ranks, &["curves", "even rank", "odd rank", "unproved"]);
    let note = "No two of these curves are isomorphic. A k of more than 24 digits is left out.";
    let mut table = Table::new("sixth-power-free", "Ranks for k free of sixth powers", note, columns);
    let sign = |member: &Member| is_sixth_power_free(constant(member))?.then_some(*constant(member) > 0);
    for (is_positive, members) in grouped(sample, sign) {
        let of_parity =
            |parity| members.iter().filter(|member| member.rank.is_some_and(|rank| rank % 2 == parity)).count();
        let counts =
            by_rank(&members, &ranks, number).into_iter().chain([0, 1].map(|parity| of_parity(parity).to_string()));
        add_with_percentages(&mut table, if is_positive { "k > 0" } else { "k < 0" }, &members, counts.collect());
    }
    table
}

/// `None` if k is too large for trial division.
fn is_sixth_power_free(k: &Integer) -> Option<bool> {
    let size = k.as_abs().to_u128().filter(|&size| size < 10u128.pow(24))?;
    Some((2u128..).map(|n| n.pow(6)).take_while(|&power| power <= size).all(|power| !size.is_multiple_of(power)))
}

/// Table IX.
fn hall_ratios(sample: &Sample) -> Table {
    let note = "Every integral point of y² = x³ + k with √x > |k|. Hall conjectured that the ratio is bounded.";
    let mut table = Table::new("hall", "Hall ratios", note, sample.columns(&["x", "√x/|k|", "status"]));
    let mut points: Vec<_> = abscissas(sample)
        .filter(|(member, x)| *x > constant(member).clone().square())
        .map(|(member, x)| (x.to_f64().sqrt() / constant(member).to_f64().abs(), member, x))
        .collect();
    points.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (ratio, member, x) in points {
        table.list(member, [x.to_string(), format!("{ratio:.2}")]);
    }
    table
}

/// Graphs 1 to 3. The paper's axes are linear, on which most points fall into one column of pixels.
pub fn graphs(sample: &Sample) -> Vec<Graph> {
    let points: Vec<(f64, f64)> =
        abscissas(sample).map(|(member, x)| (x.to_f64(), constant(member).to_f64())).collect();
    vec![plane(&points), lines(&points), hall(&points)]
}

fn abscissa_scale(name: &str, points: &[(f64, f64)]) -> Scale {
    Scale::around(name, points.iter().map(|point| point.0)).logarithmic()
}

/// Logarithmic unless all values are of about one size.
fn constant_scale(name: &str, points: &[(f64, f64)]) -> Scale {
    let scale = Scale::around(name, points.iter().map(|point| point.1));
    Scale { is_logarithmic: scale.range.end > 10.0 * scale.range.start, ..scale }
}

/// Points of the graph of `function`, close enough on a logarithmic axis to show it as a curve.
fn sampled(scale: &Scale, function: impl Fn(f64) -> (f64, f64)) -> Vec<(f64, f64)> {
    const STEPS: u32 = 200;
    let (low, high) = (scale.range.start.asinh(), scale.range.end.asinh());
    (0..=STEPS).map(|step| function((low + (high - low) * f64::from(step) / f64::from(STEPS)).sinh())).collect()
}

fn plane(points: &[(f64, f64)]) -> Graph {
    let chart = Chart {
        title: "The integral points of y² = x³ + k".into(),
        horizontal: abscissa_scale("x", points),
        vertical: Scale::around("k", points.iter().map(|point| point.1)),
        layers: vec![Layer::Dots(points.to_vec())],
    };
    Graph { name: "graph-mordell-points", note: "A dot for each x and k.".into(), chart }
}

fn lines(points: &[(f64, f64)]) -> Graph {
    let points: Vec<(f64, f64)> = points.iter().filter(|(_, k)| *k < 0.0).map(|&(x, k)| (x, -k)).collect();
    let (horizontal, vertical) = (abscissa_scale("x", &points), constant_scale("−k", &points));
    let mut layers = vec![Layer::Dots(points)];
    for (a, formula) in [(1.0, "(3x + 1)/4"), (2.0, "3x + 2"), (3.0, "27(x + 1)/4"), (4.0, "12x + 16")] {
        // x = z² + a and y = z³ + 3az/2 give −k = a²(3x + a)/4, for x ≥ a.
        let mut line = sampled(&vertical, |minus_k| ((4.0 * minus_k / (a * a) - a) / 3.0, minus_k));
        line.retain(|&(x, _)| x >= a);
        layers.push(Layer::Line(format!("−k = {formula}"), line));
    }
    Graph {
        name: "graph-mordell-lines",
        note: "The points x = z² + a, y = z³ + 3az/2 have −k = a²(3x + a)/4. The lines are those of a = 1 to 4.".into(),
        chart: Chart { title: "Lines of integral points, for k < 0".into(), horizontal, vertical, layers },
    }
}

fn hall(points: &[(f64, f64)]) -> Graph {
    let points: Vec<(f64, f64)> = points.iter().map(|&(x, k)| (x.abs().sqrt(), k.abs())).collect();
    let (horizontal, vertical) = (abscissa_scale("√|x|", &points), constant_scale("|k|", &points));
    let (beyond, within) = points.into_iter().partition(|&(root, k)| root > k);
    let mut layers = vec![Layer::Dots(within), Layer::Dots(beyond)];
    for (ratio, name) in [(1.0, "√|x| = |k|"), (5.0, "√|x| = 5|k|")] {
        layers.push(Layer::Line(name.into(), sampled(&vertical, |k| (ratio * k, k))));
    }
    Graph {
        name: "graph-mordell-hall",
        note: "The red points, to the right of the first line, have a Hall ratio √|x|/|k| above 1.".into(),
        chart: Chart { title: "Hall's conjecture".into(), horizontal, vertical, layers },
    }
}
