//! Tables and graphs of a sweep.

mod chart;
mod graphs;
mod html;
mod mordell;
mod sample;
mod table;
mod tables;

pub use html::GENERATOR;
pub use sample::Sample;

pub const PAGE: &str = "index.html";

/// The files of a report, by name. The page is the last, and needs none of the others.
pub fn files(sample: &Sample) -> Vec<(String, String)> {
    let (mut tables, mut charts) = (tables::summaries(sample), graphs::all(sample));
    if sample.is_mordell {
        tables.extend(mordell::tables(sample));
        charts.extend(mordell::charts(sample));
    }
    tables.extend(tables::lists(sample));
    tables.retain(|table| !table.rows.is_empty());
    let drawings: Vec<_> = charts.iter().filter_map(|chart| Some((chart, chart.svg()?))).collect();

    let page = html::page(sample, &tables, &drawings);
    let mut files: Vec<_> = tables.iter().map(|table| (format!("{}.csv", table.name), table.csv())).collect();
    files.extend(drawings.into_iter().map(|(chart, svg)| (format!("{}.svg", chart.name), svg)));
    files.push((PAGE.into(), page));
    files
}
