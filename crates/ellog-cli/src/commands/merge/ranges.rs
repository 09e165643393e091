//! Joining whole jobs that are disjoint ranges of one family.

use std::path::Path;

use ellog::Options;
use rug::Integer;

use super::{refuse, shards::Shards};
use crate::{
    exit::Failure,
    record::Record,
    results::Format,
    sweep::{self, EXTRAS, Family, Heir, Identity, Origin, Shard},
};

/// The family that one run over all the ranges would have been.
pub struct Union<'a> {
    jobs: &'a [Shards<'a>],
    family: Family,
    options: Options,
}

impl<'a> Union<'a> {
    pub fn new(jobs: &'a [Shards<'a>]) -> Result<Self, Failure> {
        let origins: Vec<Origin> = jobs.iter().map(Shards::origin).collect::<Result<_, _>>()?;
        let extras: Vec<Option<usize>> =
            jobs.iter().zip(&origins).map(|(job, origin)| origin.extras(&job.identity().id)).collect();
        let misfit = |(second, first): (usize, usize)| {
            let names = format!("{} is from another job than {}", jobs[second].name(), jobs[first].name());
            match (extras[second], extras[first]) {
                _ if !origins[second].is_same_family(&origins[first]) => {
                    Some(format!("{names}, and no range of the same family with the same options"))
                }
                (Some(own), Some(other)) if own != other => Some(format!("{names}: it was run {}", EXTRAS[own].2)),
                _ => origins[second].overlaps(&origins[first]).then(|| format!("{names}, and their ranges overlap")),
            }
        };
        let first_misfit = |second| (0..second).find_map(|first| misfit((second, first)));
        let problems: Vec<String> = (0..jobs.len()).filter_map(first_misfit).collect();
        if !problems.is_empty() {
            return Err(refuse(problems));
        }

        let template = origins[0].template.as_deref().expect("they are of one family");
        let family = Family::of_values(template, &joined_values(&origins));
        if family.total() != jobs.iter().map(|job| job.identity().total).sum::<u64>() {
            return Err(refuse(vec![
                "together the ranges do not hold each combination of their parameters' values once".into(),
            ]));
        }
        let mut options = origins[0].options.clone();
        (options.rank, options.sha, _) = EXTRAS[extras.into_iter().flatten().next().unwrap_or(0)];
        Ok(Self { jobs, family, options })
    }

    pub fn identity(&self) -> Identity {
        self.family.fingerprint(&self.options).identity(&self.options, self.family.total(), Shard::WHOLE)
    }

    /// Lets `out` be an earlier merge of fewer ranges.
    pub fn take_over(&self, out: &Path, format: &Format) -> Result<(), Failure> {
        let heir = Heir {
            identity: &self.identity(),
            fingerprint: &self.family.fingerprint(&self.options),
            options: &self.options,
            tasks: &|| Ok(self.family.members(Shard::WHOLE)),
        };
        sweep::take_over(out, format, &heir)
    }

    /// Each member's record is the next of one of the jobs.
    pub fn records(&self) -> Result<impl Iterator<Item = Result<Record, Failure>>, Failure> {
        let mut sources = Vec::new();
        for job in self.jobs {
            sources.push(job.records()?.peekable());
        }
        Ok((1..=self.family.total()).map(move |index| {
            let member = self.family.member(index);
            let is_member =
                |record: &Record| record.parameters.values().eq(member.parameters.iter().map(|pair| &pair.1));
            let next =
                sources.iter_mut().find_map(|source| source.next_if(|next| next.as_ref().map_or(true, is_member)));
            let mut record =
                next.ok_or_else(|| Failure::Input("the files list the values in different orders".into()))??;
            record.equation = member.substituted().unwrap_or(record.equation);
            member.sign(&mut record);
            Ok(record)
        }))
    }
}

/// All values of each parameter, in increasing order if each job has them so.
fn joined_values(origins: &[Origin]) -> Vec<(String, Vec<Integer>)> {
    let join = |(place, (name, _)): (usize, &(String, Vec<Integer>))| {
        let mut lists: Vec<&Vec<Integer>> = origins.iter().map(|origin| &origin.values[place].1).collect();
        lists.sort();
        lists.dedup();
        let mut values: Vec<Integer> = lists.iter().copied().flatten().cloned().collect();
        if lists.iter().all(|list| list.is_sorted()) {
            values.sort();
            values.dedup();
        }
        (name.clone(), values)
    };
    origins[0].values.iter().enumerate().map(join).collect()
}
