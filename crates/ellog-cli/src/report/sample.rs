//! What a report keeps of a result file.

use std::{collections::BTreeSet, rc::Rc};

use rug::{Integer, Rational};

use crate::{
    record::{self, Record, Status},
    results::rank_hypotheses,
    sweep::statement,
};

/// An equation that was not refused.
pub struct Member {
    /// The values of the parameters, or without any, the label or the equation.
    pub key: Vec<String>,
    pub status: Status,
    /// What is assumed or missing.
    pub caveat: String,
    /// `None` unless it is settled.
    pub rank: Option<u32>,
    /// What the rank rests on besides the hypotheses of the list.
    pub rank_assumes: String,
    pub sha: Option<u64>,
    /// Whether the equation was mapped to one elliptic curve, and so has a rank.
    pub has_curve: bool,
    pub variables: Rc<[String]>,
    pub solutions: Vec<Vec<String>>,
    /// The rules that make further solutions of the listed ones.
    pub scalings: Vec<String>,
    pub primes: Vec<u64>,
    pub is_positive: bool,
    pub is_coprime: bool,
    pub is_rational: bool,
    /// Whether an unknown is in an exponent or an index, and so is not negative.
    pub has_exponents: bool,
    pub has_hypotheses: bool,
    /// The generator of greatest height, and that height.
    pub largest_generator: Option<Box<(f64, [String; 2])>>,
    /// The k of y² = x³ + k, if it is that.
    pub mordell: Option<Integer>,
}

impl Member {
    pub fn is_unproved(&self) -> bool {
        self.status != Status::Complete && (self.status != Status::Infinite || self.has_hypotheses)
    }

    pub fn parameter(&self, place: usize) -> Option<Integer> {
        self.key.get(place)?.parse().ok()
    }

    pub fn has_scalings(&self) -> bool {
        !self.scalings.is_empty() && !self.solutions.is_empty()
    }

    pub fn rank_cell(&self) -> String {
        match self.rank {
            Some(rank) if self.rank_assumes.is_empty() => rank.to_string(),
            Some(rank) => format!("{rank} ({})", self.rank_assumes),
            None => if self.has_curve { "?" } else { "" }.into(),
        }
    }
}

#[derive(Default)]
pub struct Sample {
    pub family: Option<String>,
    /// Empty for a batch.
    pub parameters: Vec<String>,
    /// Each set of unknowns and each set of primes that occurs.
    pub variables: BTreeSet<Rc<[String]>>,
    pub primes: BTreeSet<Vec<u64>>,
    pub members: Vec<Member>,
    /// The key of each refused line and each singular member, and the reason.
    pub refused: Vec<(Vec<String>, String)>,
    pub singular: Vec<(Vec<String>, String)>,
    /// How many lines the whole sweep has.
    pub expected: Option<u64>,
    pub is_mordell: bool,
}

impl Sample {
    fn is_of_family(&self, record: &Record) -> bool {
        let stated = |family: &Option<String>| Some(statement::of_family(family.as_ref()?, &self.parameters));
        let has_same_equation = self.family == record.template() || stated(&self.family) == stated(&record.template());
        has_same_equation && self.parameters.iter().eq(record.parameters.keys())
    }

    /// Fails on a record of another family than the first.
    pub fn add(&mut self, record: Record) -> Result<(), String> {
        if self.lines() == 0 {
            self.family = record.template();
            self.parameters = record.parameters.keys().cloned().collect();
            self.expected = record.job.as_ref().map(|job| job.total);
            self.is_mordell = true;
        } else if !self.is_of_family(&record) {
            return Err("it holds more than one family; make a report for each".into());
        }
        let mut key: Vec<String> =
            record.parameters.values().map(|value| value.as_str().unwrap_or_default().into()).collect();
        key.extend(key.is_empty().then(|| record.name()));
        if record.status == Status::Error {
            let list = if record.is_singular_member() { &mut self.singular } else { &mut self.refused };
            list.push((key, record.reason.unwrap_or_default()));
            return Ok(());
        }
        let mordell = mordell_constant(&record).filter(|_| !record.rationals);
        self.is_mordell &= mordell.is_some();
        let variables =
            self.variables.get(&record.variables[..]).cloned().unwrap_or_else(|| record.variables[..].into());
        let heights = record.heights.iter().flatten().map(|height| height.parse().unwrap_or(0.0));
        let generators = heights.zip(record.generators.iter().flatten().cloned());
        let assumed = (!record.assumes.is_empty()).then(|| format!("assumes {}", record::hypotheses(&record.assumes)));
        self.members.push(Member {
            key,
            status: record.status,
            rank: record.settled_rank(),
            rank_assumes: rank_hypotheses(&record),
            sha: record.sha,
            largest_generator: generators.max_by(|a: &(f64, _), b| a.0.total_cmp(&b.0)).map(Box::new),
            caveat: assumed.into_iter().chain(record.reason).collect::<Vec<_>>().join("; "),
            solutions: record.solutions,
            has_curve: record.curve.is_some(),
            variables: variables.clone(),
            scalings: record.scalings.into_iter().map(|scaling| scaling.rule).collect(),
            primes: record.primes.clone(),
            is_positive: record.positive,
            is_coprime: record.coprime,
            is_rational: record.rationals,
            has_exponents: record.others.contains_key("exponents"),
            has_hypotheses: !record.assumes.is_empty(),
            mordell,
        });
        // A line that a sweep has not reached does not know its unknowns.
        self.variables.extend((!variables.is_empty()).then_some(variables));
        self.primes.insert(record.primes);
        Ok(())
    }

    pub fn lines(&self) -> usize {
        self.members.len() + self.refused.len() + self.singular.len()
    }

    /// The headings of `Member::key`, followed by `others`.
    pub fn columns(&self, others: &[&str]) -> Vec<String> {
        let keys = if self.parameters.is_empty() { &["equation".to_owned()][..] } else { &self.parameters };
        keys.iter().cloned().chain(others.iter().map(|&name| name.into())).collect()
    }

    /// The names of the unknowns, if all members agree on them.
    pub fn unknowns(&self) -> Option<&[String]> {
        self.variables.first().filter(|_| self.variables.len() == 1).map(|names| &names[..])
    }

    /// "k = 17" for a member of a family, and otherwise its label or equation.
    pub fn name(&self, member: &Member) -> String {
        let pairs = self.parameters.iter().zip(&member.key).map(|(name, value)| format!("{name} = {value}"));
        if self.parameters.is_empty() { member.key[0].clone() } else { pairs.collect::<Vec<_>>().join(", ") }
    }

    /// The names of up to `limit` members, and how many more there are.
    pub fn names(&self, members: &[&Member], limit: usize) -> String {
        let shown = members.iter().take(limit);
        let names = match &self.parameters[..] {
            [name] => format!("{name} = {}", shown.map(|member| &member.key[0][..]).collect::<Vec<_>>().join(", ")),
            _ => shown.map(|member| self.name(member)).collect::<Vec<_>>().join("; "),
        };
        if members.len() > limit { format!("{names} and {} more", members.len() - limit) } else { names }
    }

    /// The ranks that occur, and then `None` if one is not settled.
    pub fn ranks(&self) -> Vec<Option<u32>> {
        let mut ranks: Vec<_> =
            BTreeSet::from_iter(self.members.iter().map(|member| member.rank)).into_iter().collect();
        ranks.sort_by_key(Option::is_none);
        ranks
    }

    pub fn has_ranks(&self) -> bool {
        self.members.iter().any(|member| member.rank.is_some())
    }
}

/// The k for which the record is about y² = x³ + k in its own unknowns, however it was typed.
fn mordell_constant(record: &Record) -> Option<Integer> {
    let [small @ .., k] = record.curve.as_ref()?;
    let k: Integer = k.parse().ok()?;
    let is_on_curve =
        |point: &Vec<String>| match &point.iter().map(|value| value.parse::<Rational>()).collect::<Vec<_>>()[..] {
            [Ok(x), Ok(y)] => y.clone().square() == x.clone().square() * x + &k,
            _ => false,
        };
    // A family of other cubics can map to Mordell curves, but not with k as its own parameter.
    let is_parameter = |value: &serde_json::Value| {
        value.as_str().and_then(|value| value.parse::<Integer>().ok()).is_some_and(|value| value.abs() == *k.as_abs())
    };
    let is_named =
        record.parameters.is_empty() || (record.parameters.len() == 1 && record.parameters.values().all(is_parameter));
    (small.iter().all(|a| a == "0") && is_named && record.solutions.iter().all(is_on_curve)).then_some(k)
}

/// log₁₀ of the greatest numerator or denominator of a solution, and 0 for (0, 0).
pub fn digits(solution: &[String]) -> f64 {
    let logarithm = |number: &str| {
        let head = number.get(..15).unwrap_or(number);
        head.parse::<f64>().unwrap_or(1.0).max(1.0).log10() + (number.len() - head.len()) as f64
    };
    solution.iter().flat_map(|value| value.trim_start_matches(['-', '±']).split('/')).map(logarithm).fold(0.0, f64::max)
}

/// The solutions, with (a, b) and (a, −b) as one: (a, ±b). With more unknowns, the last is folded.
pub fn folded(solutions: &[Vec<String>]) -> impl Iterator<Item = Vec<String>> {
    let all: BTreeSet<(&String, &[String])> = solutions.iter().filter_map(|solution| solution.split_last()).collect();
    solutions.iter().filter_map(move |solution| {
        let (last, others) = solution.split_last()?;
        let last = match last.strip_prefix('-') {
            Some(opposite) if all.contains(&(&opposite.to_owned(), others)) => return None,
            None if all.contains(&(&format!("-{last}"), others)) => format!("±{last}"),
            _ => last.clone(),
        };
        Some([others, &[last]].concat())
    })
}
