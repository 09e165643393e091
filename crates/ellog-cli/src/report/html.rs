//! The page. It loads nothing, and all text in it passes through `escape`.

use super::{
    extremes::{self, Extreme},
    graphs::Graph,
    sample::{Member, Sample},
    table::{Row, Table},
    typeset,
};
use crate::console::count;
use crate::record::Status;

/// What marks a page as a report, which a later one may replace.
pub const GENERATOR: &str = r#"<meta name="generator" content="ellog">"#;
/// A longer table shows so many rows at a time. Browsers choke on 200,000.
const PAGE_ROWS: usize = 100;

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

pub fn page(sample: &Sample, tables: &[Table], drawings: &[(&Graph, String)]) -> String {
    let title = escape(sample.family.as_deref().unwrap_or("A batch of equations"));
    let link = |name: &str, title: &str| format!("<li><a href=\"#{name}\">{}</a></li>", escape(title));
    let table_links: String = tables.iter().map(|table| link(&table.name, &table.title)).collect();
    let heading = sample.family.as_deref().map_or(title.clone(), typeset::html);
    let extremes: String = extremes::all(sample).iter().map(card).collect();
    let unproved = sample.members.iter().filter(|member| member.is_unproved()).count();
    let figures: String = drawings.iter().map(|(graph, svg)| figure(graph, svg, unproved)).collect();
    let sections: String = tables.iter().map(section).collect();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
{GENERATOR}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{heading}</h1>
{summary}
<div class="extremes">{extremes}</div>
<div class="graphs">
{figures}</div>
<nav><h2>Tables</h2><p>Click a heading to sort by its column.</p><ul>{table_links}</ul></nav>
{sections}<footer>Made by ellog {version}.</footer>
<script>
{script}</script>
</body>
</html>
"#,
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        summary = summary(sample, unproved),
        version = env!("CARGO_PKG_VERSION"),
    )
}

fn card(extreme: &Extreme) -> String {
    /// A longer value is in the table.
    const VALUE_LENGTH: usize = 60;
    let Extreme { title, value, holders, table } = extreme;
    let value = value.char_indices().nth(VALUE_LENGTH).map_or(value.clone(), |(cut, _)| format!("{}…", &value[..cut]));
    format!(
        "<a href=\"#{table}\"><small>{title}</small><b>{}</b><small>{}</small></a>",
        escape(&value),
        escape(holders)
    )
}

fn summary(sample: &Sample, unproved: usize) -> String {
    let ranges = sample.parameters.iter().enumerate().filter_map(|(place, name)| {
        let values = || sample.members.iter().filter_map(|member| member.parameter(place));
        Some(format!(", {name} from {} to {}", values().min()?, values().max()?))
    });
    let how_many = |holds: fn(&Member) -> bool| sample.members.iter().filter(|member| holds(member)).count();
    let (rational, infinite) =
        (how_many(|member| member.is_rational), how_many(|member| member.status == Status::Infinite));
    let domain = match sample.primes.first() {
        _ if sample.primes.len() > 1 => "S-integers, where S depends on the equation".into(),
        Some(primes) if !primes.is_empty() => {
            format!("S-integers for S = {primes:?}").replace('[', "{").replace(']', "}")
        }
        _ if rational > 0 && rational == sample.members.len() => "rationals".to_owned(),
        _ if rational > 0 => "integers or rationals, as each equation says".to_owned(),
        _ => "integers".to_owned(),
    };
    let conditions =
        [("positive", how_many(|member| member.is_positive)), ("coprime", how_many(|member| member.is_coprime))];
    let standing = match unproved {
        _ if infinite > 0 => {
            format!(
                "Proved: {}. Of the {infinite} with infinitely many solutions, only the first are counted.",
                sample.members.len() - unproved
            )
        }
        0 if !sample.members.is_empty() => "Every list is proved complete.".to_owned(),
        _ => format!("Proved complete: {}.", sample.members.len() - unproved),
    };
    let sentence = format!(
        "{}{}, with {} in {}{domain}. {standing}",
        count(sample.members.len(), "equation"),
        ranges.collect::<String>(),
        count(sample.members.iter().map(|member| member.solutions.len()).sum::<usize>(), "solution"),
        conditions
            .iter()
            .filter(|(_, count)| *count > 0 && *count == sample.members.len())
            .map(|(name, _)| format!("{name} "))
            .collect::<String>(),
    );
    let mut warnings = Vec::new();
    if let Some(expected) = sample.expected.filter(|&expected| expected > sample.lines() as u64) {
        warnings.push(format!("The file holds only {} of the sweep's {expected} results.", sample.lines()));
    }
    if unproved > 0 {
        warnings
            .push(format!("Not proved: {}. There may be more solutions than are listed.", count(unproved, "equation")));
    }
    for (name, count) in conditions.into_iter().filter(|&(_, count)| count > 0 && count < sample.members.len()) {
        warnings.push(format!("For {count} of the equations only the {name} solutions are listed."));
    }
    if let scaled @ 1.. = how_many(Member::has_scalings) {
        warnings.push(format!(
            "For {scaled} of the equations scaling gives infinitely many solutions. Only the unscaled ones are counted."
        ));
    }
    if !sample.refused.is_empty() {
        warnings.push(format!("Refused: {}.", count(sample.refused.len(), "equation")));
    }
    if let assumed @ 1.. = how_many(|member| member.rank.is_some() && !member.rank_assumes.is_empty()) {
        warnings
            .push(format!("The rank of {} rests on a hypothesis, which is named beside it.", count(assumed, "curve")));
    }
    let unsettled = how_many(|member| member.has_curve && member.rank.is_none());
    if unsettled > 0 {
        warnings
            .push(format!("The rank is not settled for {}; a sweep tries to with --ranks.", count(unsettled, "curve")));
    }
    let warnings = warnings.iter().map(|warning| format!("\n<p class=\"warning\">{}</p>", escape(warning)));
    format!("<p>{}</p>{}", escape(&sentence), warnings.collect::<String>())
}

fn section(table: &Table) -> String {
    let Table { name, title, note, columns, rows, totals } = table;
    let (rows, totals) = rows.split_at(rows.len() - totals);
    // A column of sentences or lists reads better from the left.
    let is_text = |place: usize| rows.iter().any(|row| row.cells[place].len() > 24);
    let classes: Vec<&str> =
        (0..table.shown_width()).map(|place| if is_text(place) { " class=\"text\"" } else { "" }).collect();
    let cells = |tag: &str, cells: &[String]| -> String {
        cells.iter().zip(&classes).map(|(cell, class)| format!("<{tag}{class}>{}</{tag}>", escape(cell))).collect()
    };
    let row = |row: &Row| {
        format!("<tr{}>{}</tr>\n", if row.unproved > 0 { " class=\"open\"" } else { "" }, cells("td", &row.cells))
    };
    format!(
        "<section id=\"{name}\">\n<h2>{}</h2>\n<p>{} {} <a href=\"{name}.csv\" download>CSV</a></p>\n{}\
         <div class=\"scroll\"><table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody><tfoot>{}</tfoot></table></div>\n\
         </section>\n",
        escape(title),
        table.standing().unwrap_or_default(),
        escape(note),
        if rows.len() > PAGE_ROWS { pager(rows, classes.len()) } else { String::new() },
        cells("th", columns),
        rows.iter().take(PAGE_ROWS).map(row).collect::<String>(),
        totals.iter().map(row).collect::<String>(),
    )
}

/// All rows as data for `page.js`: a line each, which begins with `!` if unproved and has tabs between cells.
fn pager(rows: &[Row], width: usize) -> String {
    let line = |row: &Row| {
        let cells: Vec<String> = row.cells[..width].iter().map(|cell| cell.replace(char::is_control, " ")).collect();
        format!("{}{}", if row.unproved > 0 { "!" } else { " " }, cells.join("\t"))
    };
    let data = serde_json::Value::from(rows.iter().map(line).collect::<Vec<_>>().join("\n")).to_string();
    format!(
        "<div class=\"pager\"><input type=\"search\" placeholder=\"Find a value or a word\" aria-label=\"Find\">\
         <button>Previous</button><button>Next</button><span>Rows 1 to {PAGE_ROWS} of {}</span>\
         <script type=\"application/json\">{}</script></div>\n",
        rows.len(),
        data.replace('<', "\\u003c"),
    )
}

/// The text in `svg` is escaped already.
fn figure(graph: &Graph, svg: &str, unproved: usize) -> String {
    let caveat = if unproved > 0 { format!(" It includes unproved answers: {unproved}.") } else { String::new() };
    format!(
        "<figure id=\"{name}\">\n{svg}<figcaption>{}{caveat} <a href=\"{name}.svg\" download>SVG</a></figcaption>\n</figure>\n",
        escape(&graph.note),
        name = graph.name,
    )
}
