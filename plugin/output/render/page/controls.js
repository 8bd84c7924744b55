/* The player's buttons, and what it shows of the run. */
/* global byId, data, mark, player, reveal, sentence, showChosen, tokenList, view */
/* exported setUpPlayer, stuckPlaces */
"use strict";

const STEP_MILLISECONDS = 700;

/** @param {number} place of the run, which in a coloured net is one colour @returns {NodeId} */
const placeNode = (place) => `p${data.run.places[place].node}`;

/** @returns {[number, bigint][]} */
const marking = () => [...player.tokens].filter(([, count]) => count).sort(([a], [b]) => a - b);

/** @returns {NodeId[]} the marked places: first the suspects, and last those that have just what they should */
function stuckPlaces() {
  const target = new Map(data.run.target);
  const rank = ([place, count]) => (data.suspects.some(({ node }) => node === placeNode(place)) ? 0 : target.get(place) === String(count) ? 2 : 1);
  return [...new Set(marking().sort((a, b) => rank(a) - rank(b)).map(([place]) => placeNode(place)))];
}

/** Sends a token along each arc of a step: first in, then out. @param {Step} step */
function animate(step) {
  if (!view || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  [["in", step.takes], ["out", step.gives]].forEach(([side, tokens], half) => {
    for (const place of new Set(tokens.map(([index]) => data.run.places[index].node))) {
      const dot = document.createElementNS(view.svg.namespaceURI, "circle"), duration = STEP_MILLISECONDS * 0.4;
      dot.setAttribute("class", "moving");
      dot.setAttribute("r", 6);
      dot.style.opacity = 0;
      dot.style.offsetPath = `path("${byId(`${side}${step.node}-${place}`).getAttribute("d")}")`;
      byId("net").append(dot);
      dot.animate({ offsetDistance: ["0%", "100%"], opacity: [1, 1] }, { duration, delay: half * duration }).onfinish = () => dot.remove();
    }
  });
}

function drawTokens() {
  const sums = data.places.map(() => 0n);
  for (const [place, count] of player.tokens) sums[data.run.places[place].node] += count;
  sums.forEach((sum, place) => {
    const digits = String(sum || "");
    byId(`p${place}`).classList.toggle("stuck", data.run.isStuck && !player.next && digits !== "");
    byId(`p${place}`).querySelector(".tokens").textContent =
      digits === "1" ? "●" : digits.length > 7 ? `${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}` : digits;
  });
}

/** @param {Tokens} tokens @param {Tokens} others @returns {Tokens} without what a step only reads */
const beyond = (tokens, others) => tokens.filter(([place, count]) => !others.some((other) => other[0] === place && other[1] === count));

/** A binding may change only colours, which no sum shows. @param {Step} step @returns {Sentence} */
function aboutBinding({ node, name, takes, gives }) {
  const list = (tokens) => (tokens.length ? tokenList(tokens) : ["nothing"]);
  return [[`t${node}`, name], " took ", ...list(beyond(takes, gives)), ", and gave ", ...list(beyond(gives, takes)), "."];
}

/** A button that is disabled outright would lose the focus. @param {string} id @param {boolean} isEnabled */
function enable(id, isEnabled) {
  byId(id).setAttribute("aria-disabled", !isEnabled);
}

function showPlayer() {
  const { next, last, repeated, fired, length, words } = player;
  const fresh = new Map(last && data.isColoured ? beyond(last.gives, last.takes) : []);
  const tokens = marking().sort(([a], [b]) => fresh.has(b) - fresh.has(a));
  if (view) drawTokens();
  byId("position").replaceChildren(sentence([
    `${fired} of ${length} steps. `, ...next ? [words && `${words} `, "Next: ", [`t${next.node}`, next.name]] : [data.run.end],
    repeated ? ` (round ${repeated.round + 1n} of ${repeated.part.repeat})` : ""]));
  byId("binding").replaceChildren(sentence(last && data.isColoured ? aboutBinding(last) : []));
  byId("marking").replaceChildren(sentence(["Marking: ", ...tokens.length ? tokenList(tokens) : ["empty"]]));
  enable("back", player.history.length > 0);
  enable("step", Boolean(next));
  enable("skip", Boolean(repeated));
  showChosen();
}

/** Keeps in sight the step with its places, and at the end the tokens that are stuck. @param {Step} [step] */
function follow(step) {
  const around = step ? [`t${step.node}`, ...[...step.gives, ...step.takes].map(([place]) => placeNode(place))] : [];
  reveal(!player.next && data.run.isStuck ? [...stuckPlaces(), ...around] : around);
}

function setUpPlayer() {
  let timer = 0;
  const pause = () => {
    timer = clearInterval(timer);
    byId("play").textContent = "Play";
  };
  const step = () => {
    if (!player.next) player.reset();
    player.step();
    mark("fired", [`t${player.last.node}`]);
    follow(player.last);
    animate(player.last);
    if (!player.next) pause();
    showPlayer();
  };
  const actions = { reset: () => player.reset(), back: () => player.back(), skip: () => player.skip(), step };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).addEventListener("click", () => {
      if (byId(id).getAttribute("aria-disabled") === "true") return;
      pause();
      mark("fired", []);
      action();
      if (id !== "step") follow(player.next);
      showPlayer();
    });
  }
  byId("play").addEventListener("click", () => {
    if (timer) {
      pause();
      return;
    }
    byId("play").textContent = "Pause";
    timer = setInterval(step, STEP_MILLISECONDS);
    step();
  });
  addEventListener("keydown", (event) => {
    const id = { r: "reset", b: "back", n: "step", s: "skip", p: "play" }[event.key];
    if (id && !event.ctrlKey && !event.metaKey && !event.altKey && !event.target.matches("input, select")) byId(id).click();
  });
  byId("run-title").textContent = data.run.title;
  byId("run-note").hidden = !data.run.note;
  byId("run-note").textContent = `Note: ${data.run.note}.`;
  byId("binding").hidden = !data.isColoured;
  /* The end of a stuck run shows first, as in the picture, and the first step starts the run anew. */
  if (data.run.isStuck) player.finish();
  showPlayer();
  enable("step", true);
}
