//! Reading off a result file which family made it.

use std::collections::HashSet;

use ellog::Options;
use rug::Integer;

use super::{Family, statement};
use crate::record::Record;

/// What the records of one job show of its command line. They are added in the job's order.
#[derive(Default)]
pub struct Origin {
    /// As it was typed, and `None` for a batch.
    pub template: Option<String>,
    /// Each parameter's name, and its values in the order in which they first occur.
    pub values: Vec<(String, Vec<Integer>)>,
    /// Only the primes and the conditions on solutions.
    pub options: Options,
    seen: HashSet<(usize, Integer)>,
}

impl Origin {
    pub fn add(&mut self, record: &Record) {
        if self.template.is_none() {
            self.template = record.template();
            self.options.count = record.count_asked;
            self.values = record.parameters.keys().map(|name| (name.clone(), Vec::new())).collect();
            self.options.primes.clone_from(&record.primes);
        }
        // A refused member does not show them.
        self.options.positive |= record.positive;
        self.options.coprime |= record.coprime;
        self.options.rationals |=
            record.rationals && !statement::names_rationals(&statement::of_text(&record.equation));
        for (place, ((_, values), value)) in self.values.iter_mut().zip(record.parameters.values()).enumerate() {
            let value = value.as_str().and_then(|value| value.parse::<Integer>().ok());
            values.extend(value.filter(|value| self.seen.insert((place, value.clone()))));
        }
    }

    /// Whether the two differ only in their ranges, as far as their records show.
    pub fn is_same_family(&self, other: &Self) -> bool {
        let key = |origin: &Self| {
            let names: Vec<String> = origin.values.iter().map(|(name, _)| name.clone()).collect();
            let Options { primes, positive, coprime, rationals, count, .. } = origin.options.clone();
            (
                origin.template.as_ref().map(|template| statement::of_family(template, &names)),
                names,
                primes,
                [positive, coprime, rationals],
                count,
            )
        };
        self.template.is_some() && key(self) == key(other)
    }

    /// Whether some member belongs to both, which must be of the same family.
    pub fn overlaps(&self, other: &Self) -> bool {
        let mut lists = self.values.iter().enumerate();
        lists.all(|(place, (_, values))| values.iter().any(|value| other.seen.contains(&(place, value.clone()))))
    }

    /// The place in `EXTRAS` of the job `id`. It is found if all values were seen, and the command line
    /// wrote consecutive ones as one range.
    pub fn extras(&self, id: &str) -> Option<usize> {
        let template = self.template.as_ref()?;
        let family = Family::of_values(template, &self.values);
        // The first release hashed the equation as it was typed.
        let fingerprints = [family.fingerprint(&self.options), family.fingerprint_as(template, &self.options)];
        fingerprints.iter().find_map(|fingerprint| fingerprint.extras_of(id))
    }
}
