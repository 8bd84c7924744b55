/* The explanation and the legend, and where the page opens. */
/* global byId, choose, data, make, player, reveal, sentence, setUpPlayer, setUpTable, sign, stuckPlaces, view */
"use strict";

const LONGEST_OPEN_ROW = 240;

/** A row without a title goes on with the one before it. Long lists start folded. */
function setUpDetails() {
  const groups = [];
  for (const [title, parts] of data.rows.slice(1)) {
    if (title) groups.push({ title, items: [] });
    groups[groups.length - 1].items.push(sentence(parts));
  }
  byId("details").replaceChildren(...groups.map(({ title, items }, i) => {
    const body = items.length > 1 ? make("ul", ...items.map((item) => make("li", item))) : items[0];
    const isFolded = i > 0 && title !== "Repair" && body.textContent.length > LONGEST_OPEN_ROW;
    return isFolded ? make("details", make("summary", make("b", title)), body) : make("div", make("b", `${title}: `), body);
  }));
  document.body.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    choose(link.hash.slice(1));
    byId("picture").scrollIntoView({ block: "nearest" });
  });
}

function setUpSuspects() {
  const nodes = [...new Set(data.suspects.map(({ node }) => node))];
  let shown = 0;
  byId("suspect").hidden = !nodes.length;
  byId("suspect").addEventListener("click", () => {
    shown = shown % nodes.length + 1;
    choose(nodes[shown - 1]);
    byId("suspect").textContent = `Next suspect (${shown} of ${nodes.length} shown)`;
  });
}

function setUpPicture() {
  byId("zoom-in").addEventListener("click", () => view.zoom(1.3));
  byId("zoom-out").addEventListener("click", () => view.zoom(1 / 1.3));
  byId("fit").addEventListener("click", () => view.fit());
  byId("picture").addEventListener("click", (event) => {
    const node = event.target.closest(".transition, .place");
    if (node && !view.dragged) choose(node.id);
  });
  if (data.transitions.some(({ step }) => step)) byId("legend").append(make("li", sign("1", "round", "#56B4E9"), "the number of its first step"));
  if (data.run.isStuck) byId("legend").append(make("li", sign("", "round ring"), "has tokens where the run ends"));
  if (data.suspects.length) byId("legend").append(make("li", sign("", "halo"), "a suspect"));
  byId("legend").append(make("li", sign("", "round lit"), "is named in the chosen reason"));
}

/** The page opens at what is wrong, or else where runs begin. To show a stuck token too, it may be a little small. */
function showFirstView() {
  const [first, ...others] = data.suspects.map(({ node }) => node), marked = stuckPlaces();
  const stuck = data.run.isStuck ? marked : [];
  const faulty = data.transitions.flatMap(({ look }, t) => (["excluded", "dead", "stops"].includes(look) ? [`t${t}`] : []));
  view.fit();
  reveal([first, ...stuck, ...others, ...faulty, ...marked, data.transitions.length && "t0"].filter(Boolean));
  if (first && stuck.length && !view.shows(byId(stuck[0]))) reveal([first, stuck[0]], 0.4);
}

for (const id of ["picture", "zoom"]) byId(id).hidden = !view;
byId("too-large").hidden = Boolean(view);
byId("player").hidden = !player.length;
byId("no-witness").hidden = player.length > 0n;
byId("no-witness").textContent = data.run.isStuck ? `The start is shown. ${data.run.end}` : data.noRun;
setUpDetails();
setUpSuspects();
setUpTable();
if (player.length) setUpPlayer();
if (view) {
  setUpPicture();
  showFirstView();
}
