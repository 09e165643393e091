//! The graphs that every report has.

use super::{
    chart::{Axis, Chart, Layer},
    sample::{Member, Sample, digits},
    tables::{grouped, ranges},
};

pub fn all(sample: &Sample) -> Vec<Chart> {
    let mut charts = vec![counts(sample)];
    if !sample.parameters.is_empty() {
        charts.push(sizes(sample));
        charts.extend(sample.has_ranks().then(|| rank_shares(sample)));
    }
    charts
}

fn counts(sample: &Sample) -> Chart {
    let groups = grouped(sample, |member| Some(member.solutions.len()));
    // One equation must still have a bar, so the scale starts below 10⁰.
    let bars: Vec<_> =
        groups.iter().map(|(&count, members)| (count as f64, (members.len() as f64).log10() + 1.0)).collect();
    let top = bars.iter().map(|bar| bar.1.ceil()).fold(2.0, f64::max);
    Chart {
        name: "graph-counts",
        title: "Equations by number of solutions".into(),
        note: "The vertical scale is logarithmic.".into(),
        horizontal: Axis::around("solutions", bars.iter().flat_map(|bar| [bar.0 - 0.6, bar.0 + 0.6])).whole(),
        vertical: Axis {
            title: "equations".into(),
            range: 0.0..top + 0.01,
            label: |place| {
                (place > 0.5 && (place - place.round()).abs() < 1e-6).then(|| 10f64.powf(place.round() - 1.0))
            },
        },
        layers: vec![Layer::Bars(bars)],
    }
}

fn sizes(sample: &Sample) -> Chart {
    let largest =
        |member: &Member| Some((member.parameter(0)?.to_f64(), member.solutions.iter().map(digits).reduce(f64::max)?));
    let points: Vec<_> = sample.members.iter().filter_map(largest).collect();
    Chart {
        name: "graph-sizes",
        title: "The largest solution of each equation".into(),
        note: "The size of a solution is its greatest numerator or denominator.".into(),
        horizontal: Axis::around(&sample.parameters[0], points.iter().map(|point| point.0)).whole(),
        vertical: Axis::around("log₁₀ of the size", points.iter().flat_map(|point| [0.0, point.1])),
        layers: vec![Layer::Dots(points)],
    }
}

fn rank_shares(sample: &Sample) -> Chart {
    let ranges = ranges(sample, 0);
    let middle = |[low, high]: &[rug::Integer; 2]| (low.to_f64() + high.to_f64()) / 2.0;
    let line = |rank: Option<u32>| {
        let shares = ranges.iter().map(|(ends, members)| {
            (
                middle(ends),
                100.0 * members.iter().filter(|member| member.rank == rank).count() as f64 / members.len() as f64,
            )
        });
        Layer::Line(rank.map_or("not settled".into(), |rank| format!("rank {rank}")), shares.collect())
    };
    Chart {
        name: "graph-ranks",
        title: format!("The share of each rank, by range of {}", sample.parameters[0]),
        note: "Each range of the table of ranks is drawn at its middle.".into(),
        horizontal: Axis::around(&sample.parameters[0], ranges.iter().map(|(ends, _)| middle(ends))).whole(),
        vertical: Axis::around("per cent of the curves", [0.0, 100.0]),
        layers: sample.ranks().into_iter().map(line).collect(),
    }
}
