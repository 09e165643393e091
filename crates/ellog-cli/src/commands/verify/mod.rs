//! `ellog verify`.

mod folder;

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use ellog::CERTIFICATE_BYTES_LIMIT;
use encoding_rs_io::DecodeReaderBytesBuilder;
use serde_json::json;

use super::show;
use crate::{
    arguments::Verify,
    console::{self, Steps},
    exit::{Exit, Failure},
    signals,
    worker::{Launcher, Request, Summary, Worker},
};

pub fn run(arguments: &Verify, launcher: &Launcher) -> Result<Exit, Failure> {
    let checked =
        if arguments.certificate.is_dir() { folder::check(arguments, launcher) } else { check(arguments, launcher) };
    match checked {
        Ok(summary) => show(&summary, arguments.json),
        Err(Failure::Input(reason)) if arguments.json => {
            console::print(&json!({"verdict": "error", "reason": reason}).to_string())?;
            Err(Failure::Input(reason))
        }
        Err(failure) => Err(failure),
    }
}

fn check(arguments: &Verify, launcher: &Launcher) -> Result<Summary, Failure> {
    let path = &arguments.certificate;
    let certificate = read(path).map_err(|error| Failure::reading(path, error))?;
    signals::catch();
    let mut steps = Steps::new();
    let request = Request::Verify { certificate, options: arguments.limits.options() };
    match Worker::new(launcher).summarise(&request, &mut |step| steps.update(step))? {
        Ok(summary) => summary.map_err(|refusal| Failure::Input(refusal.reason)),
        // Exit status 1 would say that the certificate is wrong, which is not known.
        Err(loss) => Ok(Summary {
            json: json!({"verdict": "undecided", "reason": loss.to_string()}),
            text: format!("Undecided: {loss}"),
            exit: Exit::Unproved,
        }),
    }
}

fn read(path: &Path) -> io::Result<String> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    let decoded = DecodeReaderBytesBuilder::new().strip_bom(true).build(source);
    if decoded.take(CERTIFICATE_BYTES_LIMIT as u64 + 1).read_to_end(&mut bytes)? > CERTIFICATE_BYTES_LIMIT {
        return Err(io::Error::other(format!("it is too large; the limit is {} MB", CERTIFICATE_BYTES_LIMIT >> 20)));
    }
    String::from_utf8(bytes).map_err(|_| io::Error::other("it is not text, so it is not a certificate"))
}
