//! `ellog family`.

use crate::{
    arguments,
    exit::{Exit, Failure},
    sweep::{self, Family, Job},
    worker::Launcher,
};

pub fn run(arguments: &arguments::Family, launcher: &Launcher) -> Result<Exit, Failure> {
    let options = arguments.sweep.problem.options()?;
    let family = Family::new(&arguments.equation, &arguments.ranges, &options)?;
    let job = Job {
        whole: Some((family.fingerprint(&options), family.total())),
        parameters: family.names(),
        title: format!("{} for {}", arguments.equation, arguments.ranges.join(", ")),
        tasks: &|shard, _| Ok(family.members(shard)),
        scratch: None,
    };
    sweep::run(job, &arguments.sweep.results, options, launcher)
}
