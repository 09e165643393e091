//! The tables that every report has.

use std::collections::BTreeMap;

use rug::{Integer, ops::DivRounding};

use super::{
    sample::{Member, Sample, digits, folded},
    table::{Row, Table, by_rank, number, rank_columns, ratio},
};
use crate::record::{Status, point};

const RANGE_COUNT: u32 = 20;
const LARGEST_COUNT: usize = 50;
const LARGE_SHA: u64 = 16;

pub fn summaries(sample: &Sample) -> Vec<Table> {
    let mut tables = vec![largest_points(sample), largest_generators(sample)];
    if sample.has_ranks() {
        tables.extend((0..sample.parameters.len()).map(|place| ranks_by_range(sample, place)));
    }
    tables.extend([points_by_rank(sample), sha_orders(sample), sha_curves(sample)]);
    tables
}

pub fn lists(sample: &Sample) -> Vec<Table> {
    vec![large_sha(sample), statuses(sample), open(sample), solutions(sample)]
}

pub fn grouped<Key: Ord>(sample: &Sample, key: impl Fn(&Member) -> Option<Key>) -> BTreeMap<Key, Vec<&Member>> {
    let mut groups = BTreeMap::<Key, Vec<&Member>>::new();
    for member in &sample.members {
        if let Some(key) = key(member) {
            groups.entry(key).or_default().push(member);
        }
    }
    groups
}

/// The least of 1, 2, 5, 10, 20, … that cuts `span` into at most `parts`.
pub fn round_step(span: &Integer, parts: u32) -> Integer {
    let mut power = Integer::from(1);
    loop {
        if let Some(step) =
            [1u32, 2, 5].iter().map(|&digit| power.clone() * digit).find(|step| step.clone() * parts >= *span)
        {
            return step;
        }
        power *= 10;
    }
}

/// The members by range of a parameter, under the two ends. Ranges end at round numbers away from
/// zero, and none holds both signs.
pub fn ranges(sample: &Sample, place: usize) -> Vec<([Integer; 2], Vec<&Member>)> {
    let values = || sample.members.iter().filter_map(|member| member.parameter(place));
    let (Some(least), Some(greatest)) = (values().min(), values().max()) else { return Vec::new() };
    let step = round_step(&(greatest.clone() - &least), RANGE_COUNT);
    let ends = |value: Integer| {
        let far = value.clone().abs().div_ceil(&step) * &step;
        let near = far.clone() - &step + 1u32;
        let [low, high] = match value.cmp0() {
            std::cmp::Ordering::Less => [-far, -near],
            std::cmp::Ordering::Equal => [value.clone(), value],
            std::cmp::Ordering::Greater => [near, far],
        };
        [low.max(least.clone()), high.min(greatest.clone())]
    };
    grouped(sample, |member| member.parameter(place).map(ends)).into_iter().collect()
}

fn statuses(sample: &Sample) -> Table {
    let note =
        "Complete is proved from published theorems, and conditional under a hypothesis. Partial may lack solutions.";
    let mut table = Table::new("status", "Equations by status", note, vec!["status".into(), "equations".into()]);
    let groups = grouped(sample, |member| Some(member.status));
    let infinite = groups.contains_key(&Status::Infinite).then_some(Status::Infinite);
    for status in [Status::Complete, Status::Conditional].into_iter().chain(infinite).chain([Status::Partial]) {
        let count = groups.get(&status).map_or(0, Vec::len);
        let unproved = groups.get(&status).into_iter().flatten().filter(|member| member.is_unproved()).count();
        table.rows.push(Row { cells: vec![status.name().into(), count.to_string()], unproved });
    }
    let rest = [("singular", sample.singular.len()), ("error", sample.refused.len()), ("all", sample.lines())];
    table.rows.extend(rest.map(|(name, count)| Row { cells: vec![name.into(), count.to_string()], unproved: 0 }));
    table.totals = 1;
    table
}

fn ranks_by_range(sample: &Sample, place: usize) -> Table {
    let (ranks, parameter) = (sample.ranks(), &sample.parameters[place]);
    // A parameter's name need not be fit for a file.
    let name = if place == 0 { "ranks".into() } else { format!("ranks-{}", place + 1) };
    let columns = rank_columns(parameter, &ranks, &["curves", "average rank", "unproved"]);
    let note = "A range has an average only if all its ranks are settled.";
    let mut table = Table::new(&name, &format!("Ranks by range of {parameter}"), note, columns);
    let ranges = ranges(sample, place).into_iter().map(|([low, high], members)| {
        (if low == high { low.to_string() } else { format!("from {low} to {high}") }, members)
    });
    for (heading, members) in ranges.chain([("all".into(), sample.members.iter().collect())]) {
        // The ranks that a proof happens to settle are far from a fair sample.
        let total: Option<usize> = members.iter().map(|member| member.rank.map(|rank| rank as usize)).sum();
        let average = total.map_or(String::new(), |total| ratio(total, members.len()));
        table.sum_up(heading, &members, by_rank(&members, &ranks, number).into_iter().chain([average]));
    }
    table.totals = 1;
    table
}

fn points_by_rank(sample: &Sample) -> Table {
    let ranks = sample.ranks();
    let columns = rank_columns("solutions", &ranks, &["all ranks", "unproved"]);
    let has = |status| sample.members.iter().any(|member| member.status == status);
    let note = match (has(Status::Partial), has(Status::Infinite)) {
        (_, true) => "An infinite or partial answer counts with the solutions that it lists.",
        (true, false) => "A partial answer counts with the solutions found so far.",
        (false, false) => "",
    };
    let mut table = Table::new("points-by-rank", "Curves by number of solutions and by rank", note, columns);
    for (count, members) in grouped(sample, |member| Some(member.solutions.len())) {
        table.sum_up(count, &members, by_rank(&members, &ranks, number));
    }
    let all: Vec<&Member> = sample.members.iter().collect();
    let points = |members: &[&Member]| members.iter().map(|member| member.solutions.len()).sum::<usize>();
    table.sum_up("all curves", &all, by_rank(&all, &ranks, number));
    table.sum_up("all solutions", &all, by_rank(&all, &ranks, |members| points(members).to_string()));
    table.sum_up("average", &all, by_rank(&all, &ranks, |members| ratio(points(members), members.len())));
    table.totals = 3;
    table
}

const SHA_NOTE: &str = "These are the orders that the formula of Birch and Swinnerton-Dyer gives. That they are the true \
    orders is a conjecture in general, whatever the status of the solutions.";

fn sha_orders(sample: &Sample) -> Table {
    let ranks = sample.ranks();
    let signs: &[&str] = if sample.is_mordell { &["k < 0", "k > 0"] } else { &[] };
    let columns = rank_columns("order", &ranks, &[&["curves"], signs, &["unproved"]].concat());
    let mut table = Table::new("sha", "Analytic orders of Sha", SHA_NOTE, columns);
    if sample.members.iter().any(|member| member.sha.is_some()) {
        for ((_, order), members) in grouped(sample, |member| Some((member.sha.is_none(), member.sha))) {
            let negative = members.iter().filter(|member| member.mordell.as_ref().is_some_and(|k| *k < 0)).count();
            let by_sign = [negative, members.len() - negative].map(|count| count.to_string());
            let cells = by_rank(&members, &ranks, number).into_iter().chain(by_sign.into_iter().take(signs.len()));
            table.sum_up(order.map_or("not computed".into(), |order| order.to_string()), &members, cells);
        }
    }
    table
}

fn sha_curves(sample: &Sample) -> Table {
    /// Most curves have trivial Sha.
    const TRIVIAL_NAMES: usize = 20;
    let columns = ["order", "curves", "which", "unproved"].map(String::from).into();
    let mut table = Table::new("sha-curves", "The curves behind each order of Sha", "", columns);
    for (order, members) in grouped(sample, |member| member.sha).into_iter().rev() {
        let names = sample.names(&members, if order == 1 { TRIVIAL_NAMES } else { members.len() });
        table.sum_up(order, &members, [number(&members), names]);
    }
    table
}

fn large_sha(sample: &Sample) -> Table {
    let title = format!("Curves whose Sha has order {LARGE_SHA} or more");
    let mut table = Table::new("large-sha", &title, SHA_NOTE, sample.columns(&["order", "rank", "status"]));
    for (order, members) in grouped(sample, |member| member.sha.filter(|&order| order >= LARGE_SHA)).into_iter().rev() {
        members.iter().for_each(|member| table.list(member, [order.to_string(), member.rank_cell()]));
    }
    table
}

fn largest_points(sample: &Sample) -> Table {
    let is_in_two = sample.variables.iter().all(|names| names.len() == 2);
    let unknowns: Vec<&str> = match sample.unknowns() {
        Some(names) => names.iter().map(String::as_str).collect(),
        None if is_in_two => vec!["first unknown", "second unknown"],
        None => vec!["solution"],
    };
    let columns = sample.columns(&[&["rank"], &unknowns[..], &["status"]].concat());
    let note = "By the greatest numerator or denominator of the values.";
    let mut table = Table::new("largest-points", "The largest solutions", note, columns);
    for (member, values) in largest_solutions(sample, LARGEST_COUNT) {
        let is_spread = sample.unknowns().is_some() || is_in_two;
        let cells = if is_spread { values } else { vec![format!("{} = {}", point(&member.variables), point(values))] };
        table.list(member, [member.rank_cell()].into_iter().chain(cells));
    }
    table
}

/// So many of the folded solutions, from the largest down.
pub fn largest_solutions(sample: &Sample, count: usize) -> Vec<(&Member, Vec<String>)> {
    let mut solutions = Vec::new();
    for member in &sample.members {
        solutions.extend(folded(&member.solutions).map(|values| (digits(&values), member, values)));
    }
    solutions.sort_by(|a, b| b.0.total_cmp(&a.0));
    solutions.into_iter().take(count).map(|(_, member, values)| (member, values)).collect()
}

fn largest_generators(sample: &Sample) -> Table {
    let mut generators: Vec<_> =
        sample.members.iter().filter_map(|member| Some((member, member.largest_generator.as_deref()?))).collect();
    let lacking = sample
        .members
        .iter()
        .filter(|member| member.has_curve && member.rank != Some(0))
        .count()
        .saturating_sub(generators.len());
    let mut note =
        "The highest point of each basis, on the curve that the equation was mapped to. The canonical height is \
        normalised as in PARI and Sage."
            .to_owned();
    if lacking > 0 {
        note += &format!(" Left out: {lacking} that may have positive rank, but no generator in the results.");
    }
    let columns = sample.columns(&["rank", "height", "x", "y", "status"]);
    let mut table = Table::new("largest-generators", "The largest generators", &note, columns);
    generators.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
    for (member, (height, [x, y])) in generators.into_iter().take(LARGEST_COUNT) {
        table.list(member, [member.rank_cell(), format!("{height:.4}"), x.clone(), y.clone()]);
    }
    table
}

fn open(sample: &Sample) -> Table {
    let mut table = Table::new("open", "", "", sample.columns(&["reason", "status"]));
    for member in sample.members.iter().filter(|member| member.is_unproved()) {
        table.list(member, [member.caveat.clone()]);
    }
    let mut kinds = Vec::from_iter((!table.rows.is_empty()).then_some("unproved"));
    for (kind, status, lines) in [("refused", "error", &sample.refused), ("singular", "singular", &sample.singular)] {
        kinds.extend((!lines.is_empty()).then_some(kind));
        for (key, reason) in lines {
            let cells = key.iter().cloned().chain([reason.clone(), status.into()]).collect();
            table.rows.push(Row { cells, unproved: 0 });
        }
    }
    table.title = format!("The {} equations", kinds.join(" or "));
    table
}

fn solutions(sample: &Sample) -> Table {
    let heading = sample.unknowns().map_or("solutions".into(), |names| format!("solutions {}", point(names)));
    let columns = sample.columns(&["rank", "count", &heading, "status"]);
    let mut table = Table::new("solutions", "The solutions of each equation", "", columns);
    for member in &sample.members {
        let mut list = folded(&member.solutions).map(point).collect::<Vec<_>>().join("; ");
        let mut count = member.solutions.len().to_string();
        if list.is_empty() {
            list = if member.status == Status::Partial { "undecided" } else { "none" }.into();
        } else if sample.unknowns().is_none() {
            list = format!("{} = {list}", point(&member.variables));
        }
        if member.has_scalings() {
            count += " unscaled";
            list += &format!("; and all their images under {}", member.scalings.join(" and "));
        }
        if member.status == Status::Partial {
            count.insert_str(0, "at least ");
        } else if member.status == Status::Infinite {
            count = "infinitely many".into();
            list = if member.solutions.is_empty() { "too long to write".into() } else { format!("first {list}") };
        }
        table.list(member, [member.rank_cell(), count, list]);
    }
    table
}
