//! Tables and graphs of a sweep.

mod extremes;
mod graphs;
mod html;
mod mordell;
mod sample;
mod table;
mod tables;
mod theorem;
mod typeset;

pub use html::GENERATOR;
pub use sample::Sample;
pub use theorem::theorem;

pub const PAGE: &str = "index.html";

/// The files of a report, by name. The page is the last, and needs none of the others.
pub fn files(sample: &Sample) -> Vec<(String, String)> {
    let (mut tables, mut graphs) = (tables::summaries(sample), graphs::all(sample));
    if sample.is_mordell {
        tables.extend(mordell::tables(sample));
        graphs.extend(mordell::graphs(sample));
    }
    tables.extend(tables::lists(sample));
    tables.retain(|table| !table.rows.is_empty());
    let drawings: Vec<_> = graphs.iter().filter_map(|graph| Some((graph, graph.chart.svg()?))).collect();

    let page = html::page(sample, &tables, &drawings);
    let mut files: Vec<_> = tables.iter().map(|table| (format!("{}.csv", table.name), table.csv())).collect();
    files.extend(drawings.into_iter().map(|(graph, svg)| (format!("{}.svg", graph.name), svg)));
    files.push((PAGE.into(), page));
    files
}
