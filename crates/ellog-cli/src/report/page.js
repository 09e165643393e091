// Sorts each table, and pages through and searches a long one. Cells are only ever set as text.

// The first number in a cell, as a numerator and a denominator, since floats would tie long integers.
function firstNumber(text) {
  const found = /^(?:at least |from |±|\()*(-?\d+)(?:\.(\d+)|\/(\d+))?(?![\w.])/.exec(text);
  if (!found) return null;
  const [, whole, decimals = "", denominator] = found;
  return [BigInt(whole + decimals), denominator ? BigInt(denominator) : 10n ** BigInt(decimals.length)];
}

const collator = new Intl.Collator("en", { numeric: true });

// Numbers come before other cells, in both directions.
function sorted(rows, column, direction) {
  const keyed = rows.map((row) => ({ row, text: row.cells[column], number: firstNumber(row.cells[column]) }));
  keyed.sort((a, b) => {
    if (!a.number !== !b.number) return a.number ? -1 : 1;
    if (!a.number) return direction * collator.compare(a.text, b.text);
    return direction * Math.sign(Number(a.number[0] * b.number[1] - b.number[0] * a.number[1]));
  });
  return keyed.map((key) => key.row);
}

for (const section of document.querySelectorAll("section")) {
  const body = section.querySelector("tbody");
  const headings = Array.from(section.querySelectorAll("th"));
  const [search, previous, next, position, data] = section.querySelector(".pager")?.children ?? [];
  const size = body.rows.length;
  let all = data
    ? JSON.parse(data.textContent).split("\n").map((line) => ({ isOpen: line[0] === "!", cells: line.slice(1).split("\t") }))
    : Array.from(body.rows, (row) => ({ isOpen: row.className === "open", cells: Array.from(row.cells, (cell) => cell.textContent) }));
  let matching = all;
  let first = 0;

  const show = () => {
    body.replaceChildren();
    for (const { isOpen, cells } of matching.slice(first, first + size)) {
      const row = Object.assign(body.insertRow(), { className: isOpen ? "open" : "" });
      cells.forEach((textContent, column) => {
        Object.assign(row.insertCell(), { textContent, className: headings[column].className });
      });
    }
    body.closest(".scroll").scrollTop = 0;
    if (!data) return;
    const last = Math.min(first + size, matching.length);
    position.textContent = matching.length ? `Rows ${first + 1} to ${last} of ${matching.length}` : "No row matches";
    previous.disabled = first === 0;
    next.disabled = last === matching.length;
  };

  const filter = () => {
    // The row whose first cell is the query comes before those that merely hold it.
    const query = search?.value.trim() ?? "";
    const isExact = (row) => row.cells[0] === query;
    const holdsQuery = (row) => !isExact(row) && row.cells.some((cell) => cell.includes(query));
    matching = query ? [...all.filter(isExact), ...all.filter(holdsQuery)] : all;
    first = 0;
    show();
  };

  headings.forEach((heading, column) => {
    const button = Object.assign(document.createElement("button"), { textContent: heading.textContent });
    heading.replaceChildren(button);
    heading.onclick = () => {
      const order = heading.getAttribute("aria-sort") === "ascending" ? "descending" : "ascending";
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", order);
      all = sorted(all, column, order === "ascending" ? 1 : -1);
      filter();
    };
  });

  if (data) {
    previous.onclick = () => { first -= size; show(); };
    next.onclick = () => { first += size; show(); };
    search.oninput = filter;
    previous.disabled = true;
  }
}
