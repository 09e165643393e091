//! `ellog verify` on the folder of a sweep.

use std::{
    collections::BTreeSet,
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::Duration,
};

use ellog::Options;
use serde_json::{Value, json};

use super::read;
use crate::{
    arguments::Verify,
    console::{Steps, count},
    exit::{Exit, Failure},
    signals,
    sweep::{Archive, Member},
    worker::{Launcher, Request, Summary, Worker},
};

/// So many members are named in the text. The JSON has all.
const NAMED_LIMIT: usize = 20;

enum Finding {
    /// Under these hypotheses.
    Verified(Vec<String>),
    Degenerate,
    Missing,
    Undecided(String),
    Rejected(String),
}

pub fn check(arguments: &Verify, launcher: &Launcher) -> Result<Summary, Failure> {
    let (archive, head, members) = Archive::open(&arguments.certificate)?;
    let mut options = arguments.limits.options();
    let threads = match std::mem::replace(&mut options.threads, 1) {
        0 => thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    signals::catch();
    let next = AtomicUsize::new(0);
    let work = |is_first: bool| -> Result<Vec<(usize, Finding)>, Failure> {
        let (mut worker, mut findings, mut steps) = (Worker::new(launcher), Vec::new(), is_first.then(Steps::new));
        loop {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let Some(member) = members.get(place) else { return Ok(findings) };
            steps
                .iter_mut()
                .for_each(|steps| steps.update(Some(&format!("certificate {} of {}", place + 1, members.len()))));
            findings.push((place, examine(member, &archive, &options, &mut worker)?));
        }
    };
    let mut findings = Vec::new();
    thread::scope(|scope| {
        let handles: Vec<_> = (0..threads).map(|thread| scope.spawn(move || work(thread == 0))).collect();
        handles.into_iter().try_for_each(|handle| {
            findings.extend(handle.join().map_err(|_| Failure::Fault("a thread stopped on a bug in ellog".into()))??);
            Ok::<(), Failure>(())
        })
    })?;
    findings.sort_by_key(|(place, _)| *place);
    Ok(summary(&head.sweep, members.iter().zip(findings.into_iter().map(|(_, finding)| finding))))
}

fn examine(member: &Member, archive: &Archive, options: &Options, worker: &mut Worker) -> Result<Finding, Failure> {
    if signals::interrupted() {
        return Ok(Finding::Undecided("the work was interrupted".into()));
    } else if !archive.has(member) {
        return Ok(if is_degenerate(member, worker)? { Finding::Degenerate } else { Finding::Missing });
    }
    let certificate = match read(&archive.path(member)) {
        Ok(certificate) if answers(&certificate, member) => certificate,
        Ok(_) => return Ok(Finding::Rejected(format!("{} is no certificate of this question", member.file))),
        Err(error) => return Ok(Finding::Rejected(format!("{}: {error}", member.file))),
    };
    let request = Request::Verify { certificate, options: options.clone() };
    Ok(match worker.summarise(&request, &mut |_| ())? {
        Err(loss) => Finding::Undecided(loss.to_string()),
        Ok(Err(refusal)) => Finding::Rejected(refusal.reason),
        Ok(Ok(Summary { json, text, .. })) => match json["verdict"].as_str() {
            Some("verified") => Finding::Verified(serde_json::from_value(json["assumes"].clone()).unwrap_or_default()),
            Some("rejected") => Finding::Rejected(format!("{}: {}", member.file, text.trim())),
            _ => Finding::Undecided(format!("{}: {}", member.file, text.trim())),
        },
    })
}

/// Whether the sweep refuses the member as singular. A refusal needs no time, so the solver is given none.
fn is_degenerate(member: &Member, worker: &mut Worker) -> Result<bool, Failure> {
    if !member.may_be_degenerate || member.rationals || member.count.is_some() {
        return Ok(false);
    }
    let mut options = Options::default();
    (options.primes, options.positive, options.coprime) = (member.primes.clone(), member.positive, member.coprime);
    options.timeout = Some(Duration::ZERO);
    Ok(worker.solve_persistently(&member.problem, &options, true)?.record.singular)
}

/// Whether the certificate claims an answer to exactly the member's question.
fn answers(certificate: &str, member: &Member) -> bool {
    let (Ok(claim), Ok(reading)) = (serde_json::from_str::<Value>(certificate), ellog::read(&member.problem)) else {
        return false;
    };
    let stated = reading.statement.split_once(", S = ").and_then(|(_, primes)| ellog::parse_primes(primes).ok());
    let primes: BTreeSet<u64> = stated.into_iter().flatten().chain(member.primes.iter().copied()).collect();
    let claimed: BTreeSet<u64> = serde_json::from_value(claim["primes"].clone()).unwrap_or_default();
    let is_set = |field: &str| claim[field] == true;
    // A statement may make its unknowns rational without the option, and the verifier checks that it does.
    let is_rational =
        member.rationals || (is_set("rationals") && crate::sweep::statement::names_rationals(&reading.statement));
    claim["statement"] == reading.statement
        && claimed == primes
        && [is_set("positive"), is_set("coprime"), is_set("rationals")]
            == [member.positive, member.coprime, is_rational]
}

fn summary<'a>(sweep: &str, findings: impl Iterator<Item = (&'a Member, Finding)>) -> Summary {
    let (mut verified, mut assumes, mut degenerate, mut faults) = (0, BTreeSet::new(), Vec::new(), Vec::new());
    for (member, finding) in findings {
        match finding {
            Finding::Verified(own) => {
                verified += 1;
                assumes.extend(own);
            }
            Finding::Degenerate => degenerate.push(member.problem.as_str()),
            Finding::Missing => faults.push(("missing", member, "it has no certificate".to_owned())),
            Finding::Undecided(reason) => faults.push(("undecided", member, reason)),
            Finding::Rejected(reason) => faults.push(("rejected", member, reason)),
        }
    }
    let of_kind = |kind: &str| Vec::from_iter(faults.iter().filter(|(own, ..)| *own == kind));
    let (verdict, heading, exit) = match (of_kind("rejected").len(), faults.len()) {
        (0, 0) => ("verified", "Verified", Exit::Proved),
        (0, _) => ("undecided", "Not verified", Exit::Unproved),
        _ => ("rejected", "Rejected", Exit::Fault),
    };
    let [missing, undecided, rejected] = ["missing", "undecided", "rejected"].map(of_kind);
    let mut lines = vec![
        format!("{heading}: the sweep of {sweep}."),
        format!(
            "{} verified, {} missing, {} undecided, {} rejected.",
            count(verified, "certificate"),
            missing.len(),
            undecided.len(),
            rejected.len()
        ),
    ];
    lines.extend(
        degenerate.iter().take(NAMED_LIMIT).map(|problem| format!("Degenerate, so nothing is claimed: {problem}")),
    );
    lines.extend(assumes.iter().map(|hypothesis| format!("Assumed by some: {hypothesis}.")));
    lines.extend(
        faults
            .iter()
            .take(NAMED_LIMIT)
            .map(|(kind, member, reason)| format!("{}: {kind}, since {reason}", member.problem)),
    );
    let listed = |faults: &[&(&str, &Member, String)]| -> Vec<Value> {
        faults
            .iter()
            .map(|(_, member, reason)| json!({"problem": member.problem, "file": member.file, "reason": reason}))
            .collect()
    };
    let json = json!({
        "verdict": verdict, "sweep": sweep, "verified": verified, "assumes": assumes, "degenerate": degenerate,
        "missing": listed(&missing), "undecided": listed(&undecided), "rejected": listed(&rejected),
    });
    let text = lines.iter().map(|line| line.replace(char::is_control, " ") + "\n").collect();
    Summary { json, text, exit }
}
