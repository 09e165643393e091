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
    worker::{Launcher, Request, Summary, Worker},
};

pub fn run(arguments: &Curve, launcher: &Launcher) -> Result<Exit, Failure> {
    let options = match arguments.group.options(&arguments.limits) {
        Ok(options) => options,
        Err(failure) => return refuse_options(&arguments.equation, failure, arguments.json),
    };
    signals::catch();
    match describe(&mut Worker::new(launcher), &arguments.equation, options)? {
        Ok(summary) => show(&summary, arguments.json),
        Err(refusal) => refuse(&Record::refused(&arguments.equation, &[], refusal), arguments.json),
    }
}

pub fn describe(worker: &mut Worker, equation: &str, options: Options) -> Result<Result<Summary, Refusal>, Failure> {
    let mut steps = Steps::new();
    let request = Request::Describe { equation: equation.into(), options };
    Ok(match worker.summarise(&request, &mut |step| steps.update(step))? {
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
