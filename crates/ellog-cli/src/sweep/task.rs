//! One equation of a sweep.

use ellog::{Hypothesis, Options};

use super::statement;
use crate::{
    exit::Failure,
    record::{FamilyField, Record, Refusal, Status},
    worker::{Solved, Worker},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Task {
    /// For a member of a family, the template.
    pub equation: String,
    pub parameters: Vec<(String, String)>,
    /// These replace the command line's.
    pub primes: Option<Vec<u64>>,
    pub positive: Option<bool>,
    pub coprime: Option<bool>,
    pub generators: Option<Vec<[String; 2]>>,
    /// These add to the command line's.
    pub assume: Vec<Hypothesis>,
    pub label: Option<String>,
    pub line: Option<u64>,
    /// Why the line could not be read.
    pub problem: Option<String>,
}

impl Task {
    pub fn options(&self, common: &Options) -> Options {
        let mut options = common.clone();
        options.primes = self.primes.clone().unwrap_or(options.primes);
        options.positive = self.positive.unwrap_or(options.positive);
        options.coprime = self.coprime.unwrap_or(options.coprime);
        options.generators = self.generators.clone().or(options.generators);
        options.assume.extend(&self.assume);
        options
    }

    pub fn substituted(&self) -> Result<String, Refusal> {
        if let Some(problem) = &self.problem {
            return Err(problem.clone().into());
        } else if self.parameters.is_empty() {
            return Ok(self.equation.clone());
        }
        let values: Vec<(&str, &str)> = self.parameters.iter().map(|(name, value)| (&name[..], &value[..])).collect();
        Ok(ellog::substitute(&self.equation, &values)?)
    }

    /// Whether the record in this task's place answers another question.
    pub fn is_misread_by(&self, record: &Record) -> bool {
        self.substituted().is_ok_and(|equation| statement::is_misread(record, &equation))
    }

    /// `options` are this task's own.
    pub fn solve(&self, worker: &mut Worker, options: &Options) -> Result<Solved, Failure> {
        let keeps_degenerate = !self.parameters.is_empty() && !options.rationals && options.count.is_none();
        let mut solved = match self.substituted() {
            Ok(equation) => worker.solve_persistently(&equation, options, keeps_degenerate)?,
            Err(refusal) => Solved { record: Record::refused(&self.equation, &options.primes, refusal), fault: false },
        };
        solved.record.count_asked = options.count;
        self.sign(&mut solved.record);
        Ok(solved)
    }

    /// Tells the record which row or member it is about.
    pub fn sign(&self, record: &mut Record) {
        record.label.clone_from(&self.label);
        record.line = self.line.filter(|_| record.status == Status::Error);
        if self.parameters.is_empty() {
            record.family.take_if(|family| matches!(family, FamilyField::Template(_)));
        } else if let Some(FamilyField::Solutions(family)) =
            record.family.replace(FamilyField::Template(self.equation.clone()))
        {
            record.others.extend(serde_json::to_value(family).map(|family| ("solution_family".into(), family)));
        }
        record.parameters = self.parameters.iter().map(|(name, value)| (name.clone(), value.as_str().into())).collect();
    }
}
