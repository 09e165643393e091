//! `ellog report`.

use std::{
    collections::HashSet,
    fs,
    io::{self, ErrorKind},
    path::Path,
};

use crate::{
    arguments::Report,
    console, conversion,
    exit::{Exit, Failure},
    files::{self, Draft},
    report::{self, GENERATOR, PAGE, Sample},
    results::Reader,
    signals,
    worker::View,
};

pub fn run(arguments: &Report) -> Result<Exit, Failure> {
    let sample = read(&arguments.results)?;
    if let Some(path) = &arguments.latex {
        files::write(path, &conversion::as_named(View::Latex, report::theorem(&sample), path))?;
    }
    arguments.out.as_deref().map_or(Ok(Exit::Proved), |folder| write_page(&sample, folder))
}

fn write_page(sample: &Sample, folder: &Path) -> Result<Exit, Failure> {
    let files = report::files(sample);
    if folder.exists() && !folder.is_dir() {
        return Err(Failure::writing(folder, ErrorKind::NotADirectory.into()));
    }
    fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, error))?;

    let earlier = earlier_files(folder);
    if let Some((name, _)) = files.iter().find(|(name, _)| !earlier.contains(name) && folder.join(name).exists()) {
        let path = folder.join(name);
        return Err(Failure::Input(format!("{} is not from an earlier report; choose another --out", path.display())));
    }
    // All is written before anything is replaced. The page goes first, since it is the list of what a later
    // report may replace.
    signals::catch();
    let drafts = files.iter().rev().map(|(name, text)| Draft::holding(&folder.join(name), text.as_bytes()));
    drafts.collect::<Result<Vec<_>, _>>()?.into_iter().try_for_each(Draft::put_in_place)?;
    for stale in earlier.iter().filter(|&name| files.iter().all(|(written, _)| written != name)) {
        let _ = fs::remove_file(folder.join(stale));
    }
    console::say(format_args!("Wrote {}, with each table as CSV and each graph as SVG.", folder.join(PAGE).display()));
    Ok(Exit::Proved)
}

fn read(path: &Path) -> Result<Sample, Failure> {
    let mut reader =
        if path == "-" { Reader::new(Path::new("standard input"), io::stdin()) } else { Reader::open(path)? };
    let (mut sample, mut places) = (Sample::default(), HashSet::new());
    for line in reader.by_ref() {
        let record = line?.record;
        if record.job.as_ref().is_some_and(|job| !places.insert((job.id.clone(), job.index))) {
            return Err(Failure::reading(path, format!("it holds {} twice; join shards with merge", record.name())));
        }
        sample.add(record).map_err(|problem| Failure::reading(path, problem))?;
    }
    if reader.is_torn() {
        console::warn(format_args!("the last line of {} is torn, and was left out", path.display()));
    }
    if sample.lines() == 0 {
        return Err(Failure::reading(path, "it holds no results"));
    }
    sample.is_mordell &= !sample.members.is_empty();
    Ok(sample)
}

/// The page of an earlier report in `folder`, and the files that it links to.
fn earlier_files(folder: &Path) -> HashSet<String> {
    let Some(page) = fs::read_to_string(folder.join(PAGE)).ok().filter(|page| page.contains(GENERATOR)) else {
        return HashSet::new();
    };
    let links = page.split("<a href=\"").filter_map(|rest| rest.split_once("\" download>")).map(|(name, _)| name);
    let is_plain = |name: &&str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-.".contains(&byte));
    links.filter(is_plain).chain([PAGE]).map(str::to_owned).collect()
}
