// Pages through a long table, and searches it. Cells are only ever set as text.
for (const pager of document.querySelectorAll(".pager")) {
  const [search, previous, next, position, data] = pager.children;
  const body = pager.parentElement.querySelector("tbody");
  const size = body.rows.length;
  const classes = Array.from(body.rows[0].cells, (cell) => cell.className);
  const all = JSON.parse(data.textContent).split("\n");
  let rows = all;
  let first = 0;

  const show = () => {
    body.replaceChildren();
    for (const line of rows.slice(first, first + size)) {
      const row = body.insertRow();
      row.className = line[0] === "!" ? "unproved" : "";
      line.slice(1).split("\t").forEach((textContent, place) => {
        Object.assign(row.insertCell(), { textContent, className: classes[place] });
      });
    }
    const last = Math.min(first + size, rows.length);
    position.textContent = rows.length ? `Rows ${first + 1} to ${last} of ${rows.length}` : "No row matches";
    previous.disabled = first === 0;
    next.disabled = last === rows.length;
    body.closest(".scroll").scrollTop = 0;
  };

  previous.onclick = () => { first -= size; show(); };
  next.onclick = () => { first += size; show(); };
  search.oninput = () => {
    // The row whose first cell is the query comes before those that merely hold it.
    const query = search.value.trim();
    const isExact = (line) => line.startsWith(query + "\t", 1);
    rows = [...all.filter(isExact), ...all.filter((line) => !isExact(line) && line.includes(query, 1))];
    first = 0;
    show();
  };
  previous.disabled = true;
}
