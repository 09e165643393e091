//! `ellog curve`.

use ellog::Options;
use serde_json::json;

use super::{refuse, refuse_options, show};
use crate::{
    arguments::Curve,
    console::Steps,
    exit::{Exit, Failure},
    record::{FORMAT, Record, Refusal},
    signals,
    worker::{Launcher, Request, Summary, Watcher, Worker},
};

pub fn run(arguments: &Curve, launcher: &Launcher) -> Result<Exit, Failure> {
    let options = match arguments.group.options(&arguments.limits) {
        Ok(options) => options,
        Err(failure) => return refuse_options(&arguments.equation, failure, arguments.json),
    };
    signals::catch();
    let mut steps = Steps::new();
    let outcome =
        describe(&mut Worker::at_once(launcher), &arguments.equation, options, &mut |step| steps.update(step))?;
    drop(steps);
    match outcome {
        Ok(summary) => show(&summary, arguments.json),
        Err(refusal) => refuse(&Record::refused(&arguments.equation, &[], refusal), arguments.json),
    }
}

pub fn describe(
    worker: &mut Worker,
    equation: &str,
    options: Options,
    watcher: Watcher,
) -> Result<Result<Summary, Refusal>, Failure> {
    let request = Request::Describe { equation: equation.into(), options };
    Ok(match worker.summarise(&request, watcher)? {
        Ok(summary) => summary,
        Err(loss) => Ok(Summary {
            json: json!({
                "format": FORMAT, "equation": equation, "status": "partial", "assumes": [],
                "rank": null, "generators": null, "reason": loss.to_string(),
            }),
            text: format!("Nothing is known about this curve: {loss}"),
            exit: if loss.is_fault() { Exit::Fault } else { Exit::Unproved },
        }),
    })
}
