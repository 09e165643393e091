//! Giving the files of `solve` the format that their names say.

use std::{
    fs,
    io::{self, ErrorKind},
    path::Path,
    process::{Command, Stdio},
};

use crate::{console, files, worker::View};

/// The bytes to write to `path`. Where another program is needed and fails, they are `text`, with a warning.
pub fn as_named(view: View, text: String, path: &Path) -> Vec<u8> {
    let (format, extensions): (&str, &[&str]) = match view {
        View::Plot => ("SVG", &["svg"]),
        View::Latex | View::FullLatex => ("LaTeX", &["tex", "latex", "ltx", "txt"]),
        View::Certificate | View::Explain | View::FullExplain => {
            ("JSON", &["json", "cert", "certificate", "proof", "txt"])
        }
    };
    let Some(named) = files::extension(path).filter(|named| !extensions.contains(&named.as_str())) else {
        return text.into();
    };
    let converted = match (view, named.as_str()) {
        (View::Plot, "png" | "pdf" | "eps") => {
            convert(&text, "rsvg-convert", &["--zoom=2", "--format", &named, "--output=out", "in"], "out", 1)
        }
        // The second run fills in the references.
        (View::Latex | View::FullLatex, "pdf") => {
            convert(&text, "pdflatex", &["-halt-on-error", "-no-shell-escape", "-jobname=out", "./in"], "out.pdf", 2)
        }
        _ => Err("ellog cannot write that".into()),
    };
    converted.unwrap_or_else(|problem| {
        let (path, named, extension) = (path.display(), named.to_uppercase(), extensions[0]);
        console::warn(format_args!("{path} holds {format}, not {named}: {problem}; rename it to .{extension}"));
        text.into()
    })
}

/// Runs `program` in a scratch folder that holds `text` as the file `in`, and reads its `product`.
fn convert(text: &str, program: &str, arguments: &[&str], product: &str, runs: u32) -> Result<Vec<u8>, String> {
    let run = || {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("in"), text)?;
        for _ in 0..runs {
            let output = Command::new(program).args(arguments).current_dir(&folder).stdin(Stdio::null()).output()?;
            if !output.status.success() {
                return Err(io::Error::other(output.status.to_string()));
            }
        }
        fs::read(folder.path().join(product))
    };
    run().map_err(|error| match error.kind() {
        ErrorKind::NotFound => format!("that needs the program {program}"),
        _ => format!("{program} failed ({error})"),
    })
}
