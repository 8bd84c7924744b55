/* Choosing a node, by the picture, a name or the table. Users' text only ever becomes text nodes. */
/* global Player, View */
/* exported byId, choose, data, make, mark, nodeOf, player, reveal, sentence, setUpTable, showChosen, sign, tokenList, view */
"use strict";

/**
 * @typedef {string} NodeId such as "p3" or "t0", which is also the id in the picture
 * @typedef {(string | [NodeId, string])[]} Sentence texts, and links with their names
 */

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const view = byId("picture").querySelector("svg") && new View(byId("picture"));
const player = new Player(data.run);
const MOST_ROWS = 500, MOST_TOKENS = 200;
/** @type {NodeId} */
let chosen = "";

/** @param {NodeId} node @returns {Object} its entry in the data */
const nodeOf = (node) => (node[0] === "p" ? data.places : data.transitions)[node.slice(1)];

/** @param {string} tag @param {...(Node | string)} children @returns {HTMLElement} */
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** @param {string} text @param {string} kind more classes @param {string} fill @returns {HTMLElement} */
function sign(text, kind = "", fill = "") {
  const element = make("span", text);
  element.className = `sign ${kind}`;
  element.style.background = fill;
  return element;
}

/** @param {string} look @returns {HTMLElement} */
const signOf = (look) => sign(data.looks[look].sign, "", data.looks[look].fill);

/** @param {Sentence} parts @returns {HTMLElement} */
function sentence(parts) {
  const element = make("span");
  for (const part of parts) element.append(typeof part === "string" ? part : Object.assign(make("a", part[1]), { href: `#${part[0]}` }));
  return element;
}

/** @param {[number, bigint][]} tokens by place of the run @returns {Sentence} */
function tokenList(tokens) {
  const parts = tokens.slice(0, MOST_TOKENS).flatMap(([place, count], i) => {
    const { node, name } = data.run.places[place];
    return [i ? ", " : "", [`p${node}`, name], `=${count}`];
  });
  return tokens.length > MOST_TOKENS ? [...parts, ` and ${tokens.length - MOST_TOKENS} more`] : parts;
}

/** Gives a class to exactly these nodes of the picture. @param {string} name @param {NodeId[]} nodes */
function mark(name, nodes) {
  for (const element of document.querySelectorAll(`#picture .${name}`)) element.classList.remove(name);
  for (const node of view ? nodes : []) byId(node).classList.add(name);
}

/** @param {NodeId[]} nodes the most important first @param {number} [least] scale */
function reveal(nodes, least) {
  if (view) view.reveal(nodes.map(byId), least);
}

/** @returns {Sentence[]} */
function aboutChosenPlace() {
  const own = [...player.tokens].filter(([place, count]) => count && `p${data.run.places[place].node}` === chosen);
  if (!own.length) return [["It has no token now"]];
  return [data.isColoured ? ["Its tokens now, by colour: ", ...tokenList(own)] : [`Tokens now: ${own[0][1]}`]];
}

/** @returns {Sentence[]} */
function aboutChosenTransition() {
  const { bindings, reason, step } = nodeOf(chosen);
  return [[bindings], reason, [step ? `It first fires as step ${step}` : ""]];
}

/** What a place holds changes as the run goes on. @returns {NodeId[]} the nodes that are mentioned */
function showChosen() {
  if (!chosen) return [];
  const { id, name, full = name, look, named = [], class: kind } = nodeOf(chosen);
  const suspicions = data.suspects.filter(({ node }) => node === chosen).map(({ why }) => ["Suspect: ", ...why]);
  const sentences = [...suspicions, ...look ? aboutChosenTransition() : aboutChosenPlace()].filter((parts) => parts.join(""));
  byId("detail").replaceChildren(
    make("p", make("b", full), full === id ? "" : ` (${id})`),
    look && look !== "suspect" ? make("p", signOf(look), `${look}: ${data.looks[look].meaning}`, !kind || kind === look ? "" : `. Class: ${kind}`) : "",
    ...sentences.map((parts) => make("p", sentence(parts), ".")));
  return [...named, ...sentences.flat().filter(Array.isArray).map(([node]) => node)].filter((node) => node !== chosen);
}

/** @param {NodeId} node */
function choose(node) {
  chosen = node;
  const mentioned = showChosen();
  byId("detail").className = "filled";
  mark("chosen", [node]);
  mark("named", mentioned.filter((other) => other[0] === "p"));
  for (const row of document.querySelectorAll("tbody tr")) row.setAttribute("aria-current", row.dataset.node === node);
  reveal([node, ...mentioned]);
}

/** @param {NodeId} node @returns {HTMLElement} */
function makeRow(node) {
  const { name, look } = nodeOf(node);
  const row = make("tr", make("td", name), look ? make("td", signOf(look), look) : make("td", sign("", "round"), "place"));
  row.dataset.node = node;
  row.tabIndex = 0;
  row.setAttribute("aria-current", node === chosen);
  row.addEventListener("click", () => choose(node));
  row.addEventListener("keydown", (event) => {
    const target = { Enter: row, " ": row, ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
    if (!target) return;
    event.preventDefault();
    target.focus();
    target.click();
  });
  return row;
}

/** Places are listed once they are sought. */
function fillTable() {
  const words = byId("filter").value.toLowerCase(), kind = byId("kind").value;
  const nodes = [...data.transitions.map((_, t) => `t${t}`), ...words || kind ? data.places.map((_, p) => `p${p}`) : []];
  const matches = nodes.filter((node) => {
    const { id, name, full = name, look = "place" } = nodeOf(node);
    return (!kind || look === kind) && [id, name, full].some((text) => text.toLowerCase().includes(words));
  });
  document.querySelector("tbody").replaceChildren(...matches.slice(0, MOST_ROWS).map(makeRow));
  byId("shown").textContent = (words || kind ? `${matches.length} found` : `${matches.length} transitions`) +
    (matches.length > MOST_ROWS ? `; the first ${MOST_ROWS} are listed, and the search finds the others` : "");
}

function setUpTable() {
  for (const [look, { meaning }] of Object.entries(data.looks)) {
    const count = data.transitions.filter((transition) => transition.look === look).length;
    if (count) byId("legend").append(make("li", signOf(look), `${look} (${count}): ${meaning}`));
    if (count) byId("kind").append(new Option(look, look));
  }
  byId("kind").append(new Option("places", "place"));
  byId("filter").addEventListener("input", fillTable);
  byId("kind").addEventListener("change", fillTable);
  fillTable();
}
