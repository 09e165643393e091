//! The tables and graphs of Gebel, Pethő and Zimmer, "On Mordell's equation", §5 and §6.

use rug::Integer;

use super::{
    chart::{Axis, Chart, Layer},
    sample::{Member, Sample},
    table::{Table, by_rank, number, rank_columns, ratio},
    tables::{grouped, round_step},
};

/// The part of the plane that the paper draws.
const K_LIMIT: f64 = 10_000.0;
const X_LIMIT: f64 = 13_000.0;
/// The lines are plain to see only this close to the k-axis.
const X_LIMIT_FOR_LINES: f64 = 3_500.0;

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
        let upper_half = member.solutions.iter().filter(|[_, y]| !y.starts_with('-'));
        upper_half.filter_map(move |[x, _]| Some((member, x.parse().ok()?)))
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

/// Graphs 1 to 3.
pub fn charts(sample: &Sample) -> Vec<Chart> {
    let mut points: Vec<(f64, f64)> =
        abscissas(sample).map(|(member, x)| (x.to_f64(), constant(member).to_f64())).collect();
    let is_near = |point: &(f64, f64)| point.1.abs() <= K_LIMIT;
    let mut scope = String::new();
    if points.iter().any(is_near) && !points.iter().all(is_near) {
        points.retain(is_near);
        scope = format!(" Only |k| ≤ {K_LIMIT} is drawn.");
    }
    vec![plane(&points, &scope), lines(&points, &scope), hall(&points, &scope)]
}

/// The x-axis up to `limit`, or up to the median if that is greater, and a sentence on what is cut off.
fn abscissa_axis(points: &[(f64, f64)], limit: f64) -> (Axis, String) {
    let mut values: Vec<f64> = points.iter().map(|point| point.0).collect();
    values.sort_by(f64::total_cmp);
    let limit = values.get(values.len() / 2).map_or(limit, |median| median.max(limit));
    let beyond = values.split_off(values.partition_point(|&x| x <= limit)).len();
    let note = if beyond > 0 { format!(" Values of x above {limit} are left out: {beyond}.") } else { String::new() };
    (Axis::around("x", values).whole(), note)
}

fn constant_axis(points: &[(f64, f64)]) -> Axis {
    Axis::around("k", points.iter().map(|point| point.1)).whole()
}

fn plane(points: &[(f64, f64)], scope: &str) -> Chart {
    let (horizontal, cut) = abscissa_axis(points, X_LIMIT);
    Chart {
        name: "graph-mordell-points",
        title: "The integral points of y² = x³ + k".into(),
        note: format!("A dot for each x and k.{scope}{cut}"),
        horizontal,
        vertical: constant_axis(points),
        layers: vec![Layer::Dots(points.to_vec())],
    }
}

fn lines(points: &[(f64, f64)], scope: &str) -> Chart {
    let (horizontal, cut) = abscissa_axis(points, X_LIMIT_FOR_LINES);
    let vertical = constant_axis(points);
    let mut layers = vec![Layer::Dots(points.to_vec())];
    for (a, formula) in [(1.0, "−(3x + 1)/4"), (2.0, "−3x − 2"), (3.0, "−27(x + 1)/4"), (4.0, "−12x − 16")]
    {
        // x = z² + a and y = z³ + 3az/2 give k = −a²(3x + a)/4, for x ≥ a.
        let (k_at, x_at) = (|x: f64| -a * a * (3.0 * x + a) / 4.0, |k: f64| (-4.0 * k / (a * a) - a) / 3.0);
        let first = x_at(vertical.range.end).max(horizontal.range.start).max(a);
        let last = x_at(vertical.range.start).min(horizontal.range.end);
        if first < last {
            layers.push(Layer::Line(format!("a = {a}: k = {formula}"), vec![(first, k_at(first)), (last, k_at(last))]));
        }
    }
    Chart {
        name: "graph-mordell-lines",
        title: "Lines of integral points".into(),
        note: format!("The points x = z² + a, y = z³ + 3az/2 have k = −a²(3x + a)/4.{scope}{cut}"),
        horizontal,
        vertical,
        layers,
    }
}

fn hall(points: &[(f64, f64)], scope: &str) -> Chart {
    let points: Vec<(f64, f64)> = points.iter().map(|&(x, k)| (x.abs().sqrt(), k)).collect();
    let vertical = constant_axis(&points);
    let horizontal = Axis::around("√|x|", points.iter().flat_map(|point| [0.0, point.0]));
    let (beyond, within) = points.into_iter().partition(|&(root, k)| root > k.abs());
    let mut layers = vec![Layer::Dots(within), Layer::Dots(beyond)];
    for (ratio, name) in [(1.0, "√|x| = |k|"), (5.0, "√|x| = 5|k|")] {
        let reach = horizontal.range.end / ratio;
        let (low, high) = (vertical.range.start.max(-reach), vertical.range.end.min(reach));
        if low < high {
            let corners = [low, 0f64.clamp(low, high), high].map(|k| (ratio * k.abs(), k));
            layers.push(Layer::Line(name.into(), corners.into()));
        }
    }
    Chart {
        name: "graph-mordell-hall",
        title: "Hall's conjecture".into(),
        note: format!("The red points, inside the wider wedge, have a Hall ratio above 1.{scope}"),
        horizontal,
        vertical,
        layers,
    }
}
