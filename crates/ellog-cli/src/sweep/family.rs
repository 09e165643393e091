//! An equation with parameters, and the values that they take.

use std::time::Duration;

use ellog::Options;
use rug::Integer;

use super::{TOTAL_LIMIT, Task};
use crate::{exit::Failure, record::Record, text};

pub struct Family {
    template: String,
    parameters: Vec<Parameter>,
    total: u64,
}

struct Parameter {
    name: String,
    /// The first value of each run of consecutive ones, and its length.
    runs: Vec<(Integer, u64)>,
    count: u64,
}

impl Family {
    /// `ranges` are such as `k=-10..10`, `k=5` and `k=1,4,10..20`.
    pub fn new(template: &str, ranges: &[String]) -> Result<Self, Failure> {
        let parameters: Vec<Parameter> =
            ranges.iter().map(|range| Parameter::parse(range)).collect::<Result<_, _>>().map_err(Failure::Input)?;
        for (place, Parameter { name, .. }) in parameters.iter().enumerate() {
            if parameters[..place].iter().any(|other| other.name == *name) {
                return Err(Failure::Input(format!("{name} has two ranges; join them as {name}=1..5,8..9")));
            }
        }
        let total = parameters.iter().fold(1, |total: u64, parameter| total.saturating_mul(parameter.count));
        if total > TOTAL_LIMIT {
            return Err(Failure::Input(format!("the family is too large; the limit is {TOTAL_LIMIT} members")));
        }
        let family = Self { template: template.trim().into(), parameters, total };
        match family.fault_of_template() {
            Some(record) => Err(Failure::Input(text::refusal(&record))),
            None => Ok(family),
        }
    }

    /// A refusal that every member would get. It is taken for one if the first member, the last,
    /// and one with values of no special kind all get it.
    fn fault_of_template(&self) -> Option<Record> {
        const GENERIC: u64 = 1009;
        let mut options = Options::default();
        options.timeout = Some(Duration::ZERO);
        let refusal = |task: Task| match task.substituted() {
            Ok(equation) => {
                let error = ellog::unproved(&equation, &options, "").err()?;
                Some(Record::refused(&equation, &[], error.into()))
            }
            Err(refusal) => Some(Record::refused(&self.template, &[], refusal)),
        };
        let first = refusal(self.member(1)).filter(|record| !record.singular)?;
        let mut generic = self.member(1);
        (1..).zip(&mut generic.parameters).for_each(|(n, (_, value))| *value = (GENERIC * n * n + n).to_string());
        let agrees = |task| refusal(task).is_some_and(|record| record.reason == first.reason);
        (agrees(self.member(self.total)) && agrees(generic)).then_some(first)
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    pub fn names(&self) -> Vec<String> {
        self.parameters.iter().map(|parameter| parameter.name.clone()).collect()
    }

    /// All that makes it this family.
    pub fn definition(&self) -> String {
        let runs = |parameter: &Parameter| {
            parameter.runs.iter().map(|(first, length)| format!(" {first}:{length}")).collect::<String>()
        };
        let ranges = self.parameters.iter().map(|parameter| format!("\n{}{}", parameter.name, runs(parameter)));
        self.template.clone() + &ranges.collect::<String>()
    }

    /// The member at `index`, from 1. The last parameter changes fastest.
    pub fn member(&self, index: u64) -> Task {
        let mut rest = index - 1;
        let mut values = Vec::new();
        for parameter in self.parameters.iter().rev() {
            values.insert(0, (parameter.name.clone(), parameter.value(rest % parameter.count).to_string()));
            rest /= parameter.count;
        }
        Task { equation: self.template.clone(), parameters: values, ..Task::default() }
    }
}

impl Parameter {
    fn parse(text: &str) -> Result<Self, String> {
        let malformed = || format!("cannot read {text:?} as a range of integers; write k=1..100 or k=2,3,10..20");
        let (name, list) = text.split_once('=').filter(|(name, _)| !name.trim().is_empty()).ok_or_else(malformed)?;
        let integer = |word: &str| {
            let word = word.trim().replace('−', "-");
            word.parse::<Integer>().ok().filter(|_| !word.contains(' ')).ok_or_else(malformed)
        };
        let mut runs = Vec::new();
        for item in list.split(',') {
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            // As in 1..10,000.
            if first.len() > 1 && first.starts_with('0') && !runs.is_empty() {
                return Err(format!("in {text:?} a comma separates values; write numbers without one"));
            }
            let (first, last) = (integer(first)?, integer(last)?);
            if last < first {
                return Err(format!("the range {item} is empty; put the smaller end first"));
            }
            runs.push((first.clone(), (last - first + 1u32).to_u64().unwrap_or(u64::MAX)));
        }
        let count = runs.iter().fold(0, |count: u64, (_, length)| count.saturating_add(*length));
        Ok(Self { name: name.trim().into(), runs, count })
    }

    fn value(&self, mut place: u64) -> Integer {
        for (first, length) in &self.runs {
            match place.checked_sub(*length) {
                Some(rest) => place = rest,
                None => return Integer::from(first + place),
            }
        }
        unreachable!("the place is below the count")
    }
}
