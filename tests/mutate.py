"""Proves the checker's tests: changes each of its conditions in turn, and expects a test to fail.

    autotools/run --test && python3 tests/mutate.py build/default [--sample N] [FILE...]

Every `if` and PNC_REQUIRE is made always true and always false, each operand of one is dropped, each
ordering in one is moved by one, and some faults are put in by name. It takes about an hour on two cores."""

from __future__ import annotations

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[1]
RULES = [*(f"plugin/checker/rules/{name}.c" for name in
           ("verify liveness occurrence replay structural_rules markable_rule residual_net closure explorer uncoverable_rule uncoverable_set unfold_rule "
            "omega_markings persistent_sets ranking_function intervals refutation provenance match folded_verdict properties explored_rule").split()),
         *(f"plugin/checker/reader/{name}.c" for name in ("report", "certificate", "exclusions", "ranking_function", "values", "property_json")),
         "plugin/net/cases.c"]
PARTS = ["pnml/colour/matching.c", "pnml/colour/patterns.c", "plugin/checker/reader/unfolding.c"]
# The command-line tests that must notice a change in each file, beside the unit tests of the checker and of parts.
CHECKER = {**dict.fromkeys(RULES, ["test_forgeries", "test_property_forgeries", "test_properties.Commands", "test_claims.Verify", "test_part.Vast", "test_cases.Forgeries", "test_gates.Claims", "test_stored.Stored.test_what_each_release_wrote", "test_contest.Lines"]),
           **dict.fromkeys(["plugin/checker/rules/match.c", "plugin/checker/reader/report.c"],
                           ["test_forgeries", "test_property_forgeries", "test_properties.Commands", "test_claims.Verify", "test_subprocesses.OldReports", "test_part.Vast", "test_cases.Forgeries", "test_gates.Claims", "test_stored.Stored.test_what_each_release_wrote", "test_contest.Lines"]),
           **dict.fromkeys(PARTS, ["test_part.Vast", "test_part.Properties", "test_coloured"]),
           **dict.fromkeys(["plugin/checker/rules/assumptions.c", "plugin/checker/rules/question_type.c"],
                           ["test_views.OneClaim", "test_coloured", "test_features.Survival", "test_features.Withholding",
                            "test_contest.Answers.test_only_a_dead_transition_survives_what_was_dropped"])}
# Parts of a condition that only pass on a failed allocation or a spent budget. The unit tests fail
# each allocation in turn.
PASSES_ON = re.compile(r"^!?ok$|PNC_(NEW|RESERVE|PUSH)|pnc_(charge_work|vector_(push|combine|append)|explorer_(set_successor|fire|find_paths|visit)"
                       r"|omega_markings_(enable|fire)|compute_predecessor|(residual_net_init|reset_residual_net)|end_time_slice|accumulate_product"
                       r"|span_accumulate|add_bridge|matrix_add_row|is_stopped)\(|!lift_marking\(|error\.status == ")
# Conditions that only save work, so that one way of changing them changes no outcome.
SAVES_WORK = {("!at", "true"), ("capacity < s->net->transitions", "true"), ("!residual_net->is_removed[transition]", "dropped"),
              ("node->marking - 1 != except", "dropped"), ("capacity < s->net->transitions", "moved"),
              ("(!has_rivals && !is_target)", "dropped"), ("top->consumer == SIZE_MAX", "true"),
              ("r->facts.items[fact].is_due", "false"), ("is_process", "dropped")}
# Changes that no certificate can tell: a vector holds no 0, and the trie's links are 0 for none.
NO_CHANGE = {("pnc_int_get_sign(weight->value) > 0", "moved"),
             ("pnc_int_get_sign(entry->value) >= 0", "moved"), ("pnc_int_get_sign(weight->value) >= 0", "moved"),
             ("pnc_int_get_sign(change->value) > 0", "moved"), ("node->marking", "dropped"), ("node->child", "true")}
# The matching only proposes bindings, and try_binding() decides on each. These changes make it propose more, or in another order.
ONLY_PROPOSES = {
    ("!component->variable", "true"), ("is_known(x, component, bound)", "false"), ("!matches_colour(x, s->pattern, s->first, colour)", "false"),
    ("is_known(x, component, s->first)", "dropped"), ("!is_known(x, &x->patterns.components.items[i], bound)", "true"),
    ("s->min_age", "dropped"), ("s->min_age", "true"), ("candidates > tokens->count / 2", "moved"), ("!matched", "true"),
    ("is_marked(x->growth, s->pattern->place, colour)", "dropped"), ("m->arcs.items[i].side == g->direction", "dropped"),
    ("!has_inputs(x, true)", "dropped"), ("has_token_since(x->growth, x->patterns.list.items[i].place, matched - 1)", "dropped"),
    ("may_have_news(g, x.transition)", "true"), ("t->word == PNC_W_ADD", "false"), ("t->word == PNC_W_NUMBER_OF", "false"),
    ("t->word == PNC_W_ALL", "false"), ("get_first_summand(m, term) != PNC_NONE", "false"), ("p->list.count > PNC_DEEPEST_TERM", "moved")}
ONLY_ORDERS = re.compile(r"^static \w+ (estimate_candidates|find_most_selective)\(.*?^}", re.M | re.S)
# Conditions that another one repeats, and those that only keep memory or the stack safe, which the sanitizers watch.
DOUBLES = {("arc->side == x->growth->direction", "false"), ("(guard != PNC_NONE && !pnc_evaluate_colour(&m->terms, m->binder.binding, guard))", "dropped"),
           ("AT(t->first)->word == PNC_W_NUMBER", "dropped"), ("pnc_strings_find(seen, text, strlen(text)) != PNC_NONE", "dropped"),
           ("is_past_limit", "dropped"), ("is_past_limit", "true"), ("!pnc_clear_error(l->context, PNC_LIMIT)", "dropped"),
           ("p->list.count > PNC_DEEPEST_TERM", "false"), ("r->trace.count >= PNC_NONE", "false"), ("r->trace.count >= PNC_NONE", "moved"),
           ("s->residual_net.net", "false"),
           ("pnc_get_key_node(key) < w->model.coloured_net->places", "true"), ("pnc_get_key_node(key) < w->model.coloured_net->places", "moved")}
EXEMPT = SAVES_WORK | NO_CHANGE | ONLY_PROPOSES | DOUBLES
BY_NAME = [
    ("plugin/questions/check.c", "ok && pnc_certify_result(context, result)", "ok && (result->checked = true)"),
    ("plugin/questions/cyclicity/marking.c", "ok && pnc_certify_result(context, result)", "ok && (result->checked = true)"),
    ("plugin/questions/cyclicity/transitions.c", "ok = ok && pnc_certify_result(context, result)", "ok = ok && (result->checked = true)"),
    ("plugin/checker/rules/verify.c", "pnc_check_provenance(context, result)", "true"),
    ("plugin/checker/rules/verify.c", "result->verdict == verdict", "result->verdict == verdict || result->verdict == PNC_YES"),
    ("plugin/checker/rules/refutation.c", "return !pnc_int_is(y->sum, 0)", "return pnc_int_get_sign(y->sum) > 0"),
    ("plugin/checker/rules/refutation.c", "return !pnc_int_is(y->sum, 0)", "return pnc_int_get_sign(y->sum) < 0"),
    ("plugin/checker/rules/replay.c", "!pnc_int_is_less(r->tokens[arc->index], arc->value)",
     "!pnc_int_is(step->value, 1) || !pnc_int_is_less(r->tokens[arc->index], arc->value)"),
    ("plugin/checker/rules/replay.c", "pnc_int_get_sign(entry->value) == sign", "sign < 0"),
    ("plugin/checker/rules/replay.c", "pnc_int_get_sign(entry->value) == sign", "sign > 0"),
    ("plugin/checker/rules/closure.c", "i < e->enabled.count", "i < e->enabled.count && i < 2"),
    ("plugin/checker/rules/closure.c", "i < pnc_count_rows(&e.seen.rows)", "i < pnc_count_rows(&e.seen.rows) && i < 2"),
    ("plugin/checker/rules/explorer.c", "t < net->transitions", "t < net->transitions && t < 2"),
    ("plugin/checker/rules/explorer.c", "i < e->stands.count", "i < e->stands.count && i < 2"),
    ("plugin/checker/rules/refutation.c", "t < s->net->transitions", "t < s->net->transitions && t < 2"),
    ("plugin/checker/rules/verify.c", "t < net->transitions", "t < net->transitions && t < 2"),
    ("plugin/checker/rules/replay.c", "p < r->net->places", "p < r->net->places && p < 2"),
    ("plugin/checker/rules/uncoverable_set.c", "pnc_int_raise(&before->items[i].value, PNC_INT(0))", "pnc_int_raise(&before->items[i].value, PNC_INT(1))"),
    ("plugin/checker/rules/omega_markings.c", "!pnc_is_omega(low) && ", ""),
    ("plugin/checker/rules/omega_markings.c", "pnc_is_omega(high) || ", ""),
    ("plugin/checker/rules/persistent_sets.c", "i < f->possible.count", "i < f->possible.count && i < 1"),
    ("plugin/checker/rules/persistent_sets.c", "marks->chosen == f->mark || ", ""),
    ("plugin/checker/rules/persistent_sets.c", "is_target && i <", "i <"),
    ("plugin/checker/rules/verify.c", "check_not_mutually_reachable(c, bridged,", "check_not_mutually_reachable(c, c->result->net,"),
    ("plugin/checker/rules/unfold_rule.c", "side == u->step->direction", "side == PNC_FORWARD"),
    ("plugin/checker/rules/unfold_rule.c", "= s->other_is_lost", "= false"),
    ("plugin/checker/rules/assumptions.c", "effect <= PNC_REMOVES_RUNS && ", ""),
    ("plugin/checker/rules/question_type.c", "return verdict != PNC_YES;", "return true;"),
    ("pnml/colour/matching.c", "tokens->items[i].age >= s->min_age", "tokens->items[i].age > s->min_age"),
    ("pnml/colour/matching.c", "1].age >= age", "1].age > age"),
    ("pnml/colour/matching.c", "= 1 + places", "= 1 + (uint32_t)g->places.ends.count"),
    ("pnml/colour/matching.c", "i < candidates", "i + 1 < candidates"),
    ("pnml/colour/patterns.c", "p->need_more |= AT(term)->form != PNC_COLOUR", ""),
    ("pnml/colour/part.c", "!pnc_growth_is_closed(growth)", "false"),
    ("pnml/colour/part.c", "key.length) != PNC_NONE;", "key.length) != PNC_NONE || true;"),
]


@dataclass
class Mutant:
    file: str
    start: int
    end: int
    replacement: str


def split(text: str, start: int, separators: tuple[str, ...]) -> list[tuple[int, int]]:
    """The stretches between separators outside brackets, up to the bracket that was open at `start`."""
    parts, depth, at = [], 0, start
    while at < len(text) and (depth or text[at] != ")"):
        depth += (text[at] in "([{") - (text[at] in ")]}")
        if found := next((s for s in separators if not depth and text.startswith(s, at)), ""):
            parts.append((start, at))
            start = at + len(found)
        at += len(found) or 1
    return [*parts, (start, at)]


def changes(text: str, start: int, end: int) -> Iterator[tuple[int, int, str]]:
    either = len(split(text[:end], start, ("||",))) > 1
    operands = [(a, b) for a, b in split(text[:end], start, ("||",) if either else ("&&",))]
    matter = [(a, b) for a, b in operands if not PASSES_ON.search(text[a:b].strip())]
    for a, b in matter:
        words = " ".join(text[a:b].split())
        for value in ("true", "false"):
            dropped = len(operands) > 1 and (value == "false") == either
            if (dropped or (a, b) == matter[0]) and (words, "dropped" if dropped else value) not in EXEMPT:
                yield a, b, value
        for order in re.finditer(r"(?<= )[<>]=?(?= )", text[a:b]):
            if (words, "moved") not in EXEMPT:
                yield a + order.start(), a + order.end(), order[0][0] + "=" * (len(order[0]) == 1)


def mutants(files: list[str]) -> Iterator[Mutant]:
    for file in (name for name in CHECKER if name in files):
        text = (ROOT / file).read_text()
        for found in re.finditer(r"\bif \(|PNC_REQUIRE\(", text):
            if any(order.start() < found.start() < order.end() for order in ONLY_ORDERS.finditer(text)):
                continue
            start, end = split(text, found.end(), (",",))[found[0] != "if ("]
            yield from (Mutant(file, *change) for change in changes(text, start, end))
    for file, old, new in (entry for entry in BY_NAME if entry[0] in files):
        start = (ROOT / file).read_text().index(old)
        yield Mutant(file, start, start + len(old), new)


def survives(mutant: Mutant, build: Path) -> bool:
    text = (ROOT / mutant.file).read_text()
    libraries = " ".join(re.findall(r"^(?:LP_SOLVE|DEPS)_LIBS = (.*)", (build / "Makefile").read_text(), re.M)).split()
    # A mutant may loop forever. The unchanged program must not fail by a timeout on a busy machine.
    timeout = "300" if not mutant.end else "15" if mutant.file in RULES else "40"
    with tempfile.TemporaryDirectory() as folder:
        changed, program = f"{folder}/changed.o", f"{folder}/program"
        subprocess.run(["cc", "-w", "-c", f"-I{ROOT}", f"-I{ROOT}/plugin", "-xc", "-", "-o", changed], check=True, text=True,
                       input=text[:mutant.start] + mutant.replacement + text[mutant.end:])

        def link(*objects: Path, output: str = program) -> None:
            subprocess.run(["cc", changed, *objects, build / ".libs/libcore.a", *libraries, "-lcunit", "-pthread", "-o", output], check=True)

        def passes(*command: str | Path) -> bool:
            return not subprocess.run(["timeout", "-s", "KILL", timeout, *command],
                                      env={**os.environ, "PNCYCLE": program}, capture_output=True, check=False).returncode

        link(*build.glob("tests/*/*.o"))
        if not passes(program, "verify") or not passes(program, "part"):
            return False
        link(*build.glob("plugin/cli/*.o"), build / ".libs/libcommon.a")
        link(build / "plugin/checker/main.o", build / ".libs/libcommon.a", output=f"{program}-verify")
        if not all(passes(sys.executable, ROOT / "tests/cli/run.py", tests) for tests in CHECKER.get(mutant.file, [])):
            return False
    line = text.count("\n", 0, mutant.start) + 1
    print(f"survived: {mutant.file}:{line}: {' '.join(text[mutant.start:mutant.end].split())} -> {mutant.replacement}", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("build", type=Path)
    parser.add_argument("files", nargs="*", default=[*CHECKER, *(entry[0] for entry in BY_NAME)])
    parser.add_argument("--sample", type=int, help="so many changes, the same in every run")
    options = parser.parse_intermixed_args()
    build, listed = options.build.resolve(), list(mutants(options.files))
    for file in {tuple(tests): file for file, tests in CHECKER.items() if file in options.files}.values():
        if not survives(Mutant(file, 0, 0, "/* no change, which must survive */"), build):
            sys.exit("the tests fail without any change")
    if options.sample:
        listed = random.Random(1).sample(listed, options.sample)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        survivors = sum(pool.map(lambda mutant: survives(mutant, build), listed))
    print(f"{len(listed)} changes, {survivors} survived")
    return int(survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
