//! The graphs that every report has.

use ellog::chart::{Chart, Layer, Scale};

use super::{
    sample::{Member, Sample, digits},
    tables::{grouped, ranges},
};

pub struct Graph {
    /// The name of its file, without `.svg`.
    pub name: &'static str,
    pub note: String,
    pub chart: Chart,
}

pub fn all(sample: &Sample) -> Vec<Graph> {
    let mut graphs = vec![counts(sample)];
    if !sample.parameters.is_empty() {
        graphs.push(sizes(sample));
        graphs.extend(sample.has_ranks().then(|| rank_shares(sample)));
    }
    graphs
}

fn counts(sample: &Sample) -> Graph {
    /// On a linear scale, a bar of one equation is too low to see beside a bar of more than this.
    const LINEAR_LIMIT: f64 = 100.0;
    let groups = grouped(sample, |member| Some(member.solutions.len()));
    let bars: Vec<_> = groups.iter().map(|(&count, members)| (count as f64, members.len() as f64)).collect();
    let vertical = Scale::around("equations", bars.iter().flat_map(|bar| [0.0, bar.1]));
    let chart = Chart {
        title: "Equations by number of solutions".into(),
        horizontal: Scale::around("solutions", bars.iter().flat_map(|bar| [bar.0 - 0.5, bar.0 + 0.5])),
        vertical: Scale { is_logarithmic: vertical.range.end > LINEAR_LIMIT, ..vertical },
        layers: vec![Layer::Bars(bars)],
    };
    Graph { name: "graph-counts", note: "A bar for each number that occurs.".into(), chart }
}

fn sizes(sample: &Sample) -> Graph {
    let largest = |member: &Member| {
        Some((member.parameter(0)?.to_f64(), member.solutions.iter().map(|s| digits(s)).reduce(f64::max)?))
    };
    let points: Vec<_> = sample.members.iter().filter_map(largest).collect();
    let chart = Chart {
        title: "The largest solution of each equation".into(),
        horizontal: Scale::around(&sample.parameters[0], points.iter().map(|point| point.0)),
        vertical: Scale::around("log₁₀ of the size", points.iter().flat_map(|point| [0.0, point.1.ceil()])),
        layers: vec![Layer::Dots(points)],
    };
    Graph {
        name: "graph-sizes",
        note: "The size of a solution is its greatest numerator or denominator.".into(),
        chart,
    }
}

fn rank_shares(sample: &Sample) -> Graph {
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
    let layers: Vec<Layer> = sample.ranks().into_iter().map(line).collect();
    let chart = Chart {
        title: format!("The share of each rank, by range of {}", sample.parameters[0]),
        horizontal: Scale::around(&sample.parameters[0], ranges.iter().map(|(ends, _)| middle(ends))),
        vertical: Scale::around("per cent of the curves", [0.0, 100.0]),
        layers,
    };
    Graph { name: "graph-ranks", note: "Each range of the table of ranks is drawn at its middle.".into(), chart }
}
