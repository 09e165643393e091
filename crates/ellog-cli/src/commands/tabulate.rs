//! `ellog tabulate`.

use std::{cmp::Ordering, path::Path, sync::Arc};

use ellog::{Options, Table, TableCurve};

use crate::{
    arguments::Tabulate,
    console::{self, count},
    exit::{Exit, Failure},
    files,
    record::Status,
    results::Reader,
    signals,
    sweep::{self, Fingerprint, Job, Shard, Task, Tasks, statement},
    worker::Launcher,
};

/// So many lines are printed at once.
const BLOCK: usize = 4096;

pub fn run(arguments: &Tabulate, launcher: &Launcher) -> Result<Exit, Failure> {
    let results = &arguments.results;
    if let Some(path) = results.out.as_deref().filter(|path| *path == Path::new("-") || !files::is_regular(path)) {
        return Err(Failure::Input(format!(
            "--out must be a file, since it is read again; {} is none",
            path.display()
        )));
    }
    let options = arguments.limits.options();
    let table = Arc::new(table(arguments, &options)?);

    let mut fingerprint = Fingerprint::new(&options);
    for index in 0..table.problem_count() {
        let problem = table.problem(index);
        fingerprint.add(&statement::of_text(&problem), &problem, &[]);
    }
    let folder = tempfile::tempdir().map_err(|error| Failure::writing(&std::env::temp_dir(), error))?;
    let scratch = folder.path().join("algebras.jsonl");
    let job = Job {
        whole: Some((fingerprint, table.problem_count() as u64)),
        parameters: Vec::new(),
        title: match arguments.conductor {
            Some(conductor) => format!("the cubic algebras of the curves of conductor {conductor}"),
            None => format!(
                "the cubic algebras of the curves with good reduction outside {}",
                arguments.good_outside.join(",")
            ),
        },
        tasks: &|shard, _| Ok(tasks(table.clone(), shard)),
        scratch: Some(&scratch),
    };
    let exit = sweep::run(job, results, options, launcher)?;
    if exit > Exit::Unproved || signals::interrupted() {
        return Ok(exit);
    }
    print_curves(&table, results.out.as_deref().unwrap_or(&scratch), results.shard)
}

fn table(arguments: &Tabulate, options: &Options) -> Result<Table, Failure> {
    // The time-out is for each equation.
    let mut options = options.clone();
    options.timeout = None;
    Ok(match arguments.conductor {
        Some(conductor) => Table::of_conductor(conductor, &options)?,
        None => Table::good_outside(&ellog::parse_primes(&arguments.good_outside.join(","))?, &options)?,
    })
}

fn tasks(table: Arc<Table>, shard: Shard) -> Tasks {
    let places = (1..=table.problem_count() as u64).filter(move |&place| shard.holds(place));
    Box::new(places.map(move |place| {
        let index = place as usize - 1;
        Ok((place, Task { equation: table.problem(index), label: Some(table.algebra(index)), ..Task::default() }))
    }))
}

/// Prints the curves of the results in `path`, and then says what is proved.
fn print_curves(table: &Table, path: &Path, shard: Shard) -> Result<Exit, Failure> {
    let (mut lines, mut proved) = (Vec::new(), 0);
    let indices = (0..table.problem_count()).filter(|&index| shard.holds(index as u64 + 1));
    for (index, line) in indices.zip(Reader::open(path)?) {
        if signals::interrupted() {
            console::say("Interrupted.");
            return Ok(Exit::Unproved);
        }
        let record = line?.record;
        if !statement::are_alike(&record.equation, &table.problem(index)) {
            return Err(Failure::Input(format!("{} holds `{}` out of its place", path.display(), record.equation)));
        }
        proved += u64::from(record.status == Status::Complete);
        let line =
            |curve: TableCurve| format!("{}\t[{}]", curve.conductor, curve.coefficients.join(",")).into_boxed_str();
        lines.extend(table.curves(index, &record.solutions)?.into_iter().map(line));
    }
    lines.sort_unstable_by(|first, second| by_value(first, second));
    for block in lines.chunks(BLOCK) {
        console::print(&block.join("\n"))?;
    }

    let (curves, algebras) = (count(lines.len(), "curve"), shard.size(table.problem_count() as u64));
    if proved < algebras {
        let open = algebras - proved;
        let message = format!("{curves}. The list is partial: {open} of {algebras} cubic algebras are not proved.");
        console::say_with_status(message, &["partial"]);
        return Ok(Exit::Unproved);
    }
    if shard == Shard::WHOLE {
        let message = format!("{curves}. The list is complete: it is proved that there are no others.");
        console::say_with_status(message, &["complete"]);
    } else {
        console::say(format_args!(
            "{curves} in shard {shard}, which is proved. For the whole table, merge the --out files of all shards, and \
             run this command with --out on the merged file."
        ));
    }
    Ok(Exit::Proved)
}

/// Compares two lines by their numbers. Millions of lines take far less room as text than as numbers.
fn by_value(first: &str, second: &str) -> Ordering {
    let pairs = first.split(['\t', ',']).zip(second.split(['\t', ',']));
    let Some((first, second)) = pairs.into_iter().find(|(first, second)| first != second) else {
        return Ordering::Equal;
    };
    let by_size = (first.len(), first).cmp(&(second.len(), second));
    match (first.contains('-'), second.contains('-')) {
        (false, false) => by_size,
        (true, true) => by_size.reverse(),
        (true, false) => Ordering::Less,
        (false, true) => Ordering::Greater,
    }
}
