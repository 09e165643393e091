//! Which lines of a sweep belong to which machine.

use std::{fmt, str::FromStr};

use crate::record::{Place, Record};

/// Part `number`, from 1, of `count` parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub number: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };
    const COUNT_LIMIT: u64 = 1_000_000;

    /// The index, from 1, of this shard's line in block `block`, from 0.
    ///
    /// Each block of `count` lines gives one to each shard. The order turns from block to block,
    /// because cost depends on a parameter's residues. Result files rest on this rule.
    pub fn index(self, block: u64) -> u64 {
        let turn = block.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        block * self.count + (self.number - 1 + turn) % self.count + 1
    }

    pub fn holds(self, index: u64) -> bool {
        self.index((index - 1) / self.count) == index
    }

    /// How many of `total` lines are this shard's.
    pub fn size(self, total: u64) -> u64 {
        total / self.count + u64::from(self.index(total / self.count) <= total)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        match numbers {
            Some((number, count)) if 1 <= number && number <= count && count <= Self::COUNT_LIMIT => {
                Ok(Self { number, count })
            }
            _ => Err(format!("write I/N with 1 <= I <= N <= {}, such as 1/4", Self::COUNT_LIMIT)),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}

/// What a result file is a file of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    pub id: String,
    pub total: u64,
    pub shard: Shard,
}

impl Identity {
    pub fn of(record: &Record) -> Option<Self> {
        let place = record.job.as_ref()?;
        let shard = place.shard.as_deref().map_or(Ok(Shard::WHOLE), str::parse).ok()?;
        (place.total <= super::TOTAL_LIMIT).then(|| Self { id: place.id.clone(), total: place.total, shard })
    }

    pub fn size(&self) -> u64 {
        self.shard.size(self.total)
    }

    pub fn is_same_job(&self, other: &Self) -> bool {
        (&self.id, self.total) == (&other.id, other.total)
    }

    pub fn place(&self, index: u64) -> Place {
        let shard = (self.shard != Shard::WHOLE).then(|| self.shard.to_string());
        Place { id: self.id.clone(), index, total: self.total, shard }
    }

    /// Whether `record` belongs in this file after `before` others. The error completes "FILE ...".
    pub fn check(&self, record: &Record, before: u64) -> Result<(), String> {
        match Self::of(record).filter(|found| found.is_same_job(self)) {
            None => {
                Err("holds a different job: other equations, ranges, --primes, --ranks, --sha, --positive or --coprime"
                    .into())
            }
            Some(found) if found.shard != self.shard => {
                Err(format!("holds a different part of this job: shard {}, not {}", found.shard, self.shard))
            }
            Some(_) if before >= self.size() || record.job != Some(self.place(self.shard.index(before))) => {
                Err(format!("has a line missing, doubled or out of order at result {}", before + 1))
            }
            Some(_) => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_are_an_even_partition() {
        for (count, total) in [(1, 5), (2, 0), (3, 100), (7, 3), (16, 1000)] {
            let shards: Vec<Shard> = (1..=count).map(|number| Shard { number, count }).collect();
            assert!((1..=total).all(|index| shards.iter().filter(|shard| shard.holds(index)).count() == 1));
            for shard in shards {
                let held: Vec<u64> = (1..=total).filter(|&index| shard.holds(index)).collect();
                assert_eq!(held, (0..shard.size(total)).map(|block| shard.index(block)).collect::<Vec<_>>());
                assert!(shard.size(total).abs_diff(total / count) <= 1);
            }
        }
    }

    #[test]
    fn a_shard_meets_every_residue() {
        let shard: Shard = "2/4".parse().unwrap();
        for residue in 0..4 {
            let count = (0..1000).filter(|&block| shard.index(block) % 4 == residue).count();
            assert!((200..300).contains(&count), "{count}");
        }
    }
}
