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
        tasks: &|_| Ok(family.members(arguments.sweep.results.shard)),
        scratch: None,
    };
    sweep::run(job, &arguments.sweep.results, options, launcher)
}
