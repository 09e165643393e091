//! `ellog family`.

use crate::{
    arguments,
    exit::{Exit, Failure},
    sweep::{self, Family, Fingerprint, Job},
    worker::Launcher,
};

pub fn run(arguments: &arguments::Family, launcher: &Launcher) -> Result<Exit, Failure> {
    let options = arguments.sweep.problem.options()?;
    let family = Family::new(&arguments.equation, &arguments.ranges)?;
    let mut fingerprint = Fingerprint::new(&options);
    fingerprint.add(&family.definition(), &options.primes);
    let identity = fingerprint.identity(family.total(), arguments.sweep.shard);

    let (shard, parameters) = (identity.shard, family.names());
    let indices = (0..identity.size()).map(move |block| shard.index(block));
    let tasks = Box::new(indices.map(move |index| Ok((index, family.member(index)))));
    sweep::run(Job { identity: Some(identity), parameters, tasks }, &arguments.sweep, options, launcher)
}
