//! The records of a sweep, with which its report begins.

use super::{
    sample::{Member, Sample},
    tables::{grouped, largest_solutions},
};
use crate::record::point;

/// How many of the members that share a record are named.
const NAME_LIMIT: usize = 4;

pub struct Extreme {
    pub title: &'static str,
    pub value: String,
    /// The members that reach it.
    pub holders: String,
    /// The name of the table that says more.
    pub table: &'static str,
}

pub fn all(sample: &Sample) -> Vec<Extreme> {
    let greatest = |title, table, measure: &dyn Fn(&Member) -> Option<u64>| {
        let (value, members) = grouped(sample, measure).pop_last()?;
        Some(Extreme { title, value: value.to_string(), holders: sample.names(&members, NAME_LIMIT), table })
    };
    let largest = largest_solutions(sample, 1).pop().map(|(member, values)| Extreme {
        title: "Largest solution",
        value: point(values).replace('-', "−"),
        holders: sample.name(member),
        table: "largest-points",
    });
    let heights = sample.members.iter().filter_map(|member| Some((member.largest_generator.as_ref()?.0, member)));
    let highest = heights.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(height, member)| Extreme {
        title: "Greatest height of a generator",
        value: format!("{height:.2}"),
        holders: sample.name(member),
        table: "largest-generators",
    });
    let count = |member: &Member| Some(member.solutions.len() as u64).filter(|&count| count > 0);
    [
        greatest("Most solutions", "points-by-rank", &count),
        largest,
        greatest("Highest settled rank", "points-by-rank", &|member| member.rank.map(u64::from)),
        highest,
        greatest("Largest analytic Sha", "sha-curves", &|member| member.sha),
    ]
    .into_iter()
    .flatten()
    .collect()
}
