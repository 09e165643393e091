//! An equation with parameters, and the values that they take.

use std::time::Duration;

use ellog::Options;
use rug::Integer;

use super::{Fingerprint, Shard, TOTAL_LIMIT, Task, Tasks, fingerprint::respaced, range::Parameter, statement};
use crate::{exit::Failure, record::Record, text};

#[derive(Clone)]
pub struct Family {
    template: String,
    parameters: Vec<Parameter>,
    total: u64,
}

impl Family {
    /// `ranges` are such as `k=-10..10`, `k=5` and `k=1,4,10..20`.
    pub fn new(template: &str, ranges: &[String], options: &Options) -> Result<Self, Failure> {
        let parameters: Vec<Parameter> =
            ranges.iter().map(|range| Parameter::parse(range)).collect::<Result<_, _>>().map_err(Failure::Input)?;
        for (place, Parameter { name, .. }) in parameters.iter().enumerate() {
            if parameters[..place].iter().any(|other| other.name == *name) {
                return Err(Failure::Input(format!("{name} has two ranges; join them as {name}=1..5,8..9")));
            }
        }
        let total = member_count(&parameters);
        if total > TOTAL_LIMIT {
            return Err(Failure::Input(format!("the family is too large; the limit is {TOTAL_LIMIT} members")));
        }
        let family = Self { template: template.trim().into(), parameters, total };
        match family.fault_of_template(options) {
            Some(record) => Err(Failure::Input(text::refusal(&record))),
            None => Ok(family),
        }
    }

    /// The family whose parameters take these values, as a result file shows them.
    pub fn of_values(template: &str, values: &[(String, Vec<Integer>)]) -> Self {
        let parameters: Vec<Parameter> =
            values.iter().map(|(name, values)| Parameter::of_values(name, values)).collect();
        Self { template: template.into(), total: member_count(&parameters), parameters }
    }

    /// A refusal that every member would get. It is taken for one if the first member, the last,
    /// and one with values of no special kind all get it.
    fn fault_of_template(&self, options: &Options) -> Option<Record> {
        const GENERIC: u64 = 1009;
        let refusal = |task: Task| match task.substituted() {
            Ok(equation) => {
                let error = refusal_of(&equation, options)?;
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

    pub fn fingerprint(&self, options: &Options) -> Fingerprint {
        self.fingerprint_as(&respaced(&self.template), options)
    }

    /// The same, if an earlier release hashed the equation in this spelling.
    pub fn fingerprint_as(&self, spelling: &str, options: &Options) -> Fingerprint {
        let statement = statement::of_family(&self.template, &self.names());
        let mut fingerprint = Fingerprint::new(options);
        fingerprint.add(&self.definition(&statement), &self.definition(spelling), &options.primes);
        fingerprint
    }

    /// All that makes it this family, with the equation in a given spelling.
    fn definition(&self, spelling: &str) -> String {
        let runs = |parameter: &Parameter| {
            parameter.runs.iter().map(|(first, length)| format!(" {first}:{length}")).collect::<String>()
        };
        let ranges = self.parameters.iter().map(|parameter| format!("\n{}{}", parameter.name, runs(parameter)));
        spelling.to_owned() + &ranges.collect::<String>()
    }

    pub fn members(&self, shard: Shard) -> Tasks {
        let family = self.clone();
        let indices = (0..shard.size(self.total)).map(move |block| shard.index(block));
        Box::new(indices.map(move |index| Ok((index, family.member(index)))))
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

/// Why a problem is refused, if a moment's work shows that it is.
fn refusal_of(problem: &str, options: &Options) -> Option<ellog::Error> {
    let mut no_search = Options::default();
    no_search.timeout = Some(Duration::ZERO);
    // One equation of genus 1 is known at once. Any other problem must be reduced.
    no_search.rationals = options.rationals;
    ellog::unproved(problem, &no_search, "").err()?;
    let mut posed = Options::default();
    (posed.primes, posed.positive, posed.coprime) = (options.primes.clone(), options.positive, options.coprime);
    (posed.rationals, posed.count) = (options.rationals, options.count);
    ellog::unproved_any(problem, &posed, "").err()
}

fn member_count(parameters: &[Parameter]) -> u64 {
    parameters.iter().fold(1, |total, parameter| total.saturating_mul(parameter.count))
}
