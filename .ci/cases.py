"""Runs the reference material through the tool, and prints "ok" or "FAILED" for each case.

Usage: cases.py TOOL REFERENCE OUT [PART ...]
A part is "cases", "inputs" or a group of goals. Without any, the first two and GOAL_GROUPS are run.
"""
import json
import math
import subprocess
import sys
from pathlib import Path

# The groups of goals.jsonl that the tool is held to. Add a group once it is built.
GOAL_GROUPS = [
    "catch",
    "frontier",
    "walk",
    "bound",
    "ball",
]

# A local search may end this far short of a value that is known to be reachable.
SLACK = 0.01

# The planner's default gap.
GAP = 1e-6

# An optimum is given to nine digits, so a true lower bound may pass it by that rounding.
OPTIMUM_ROUNDING = 1e-8

# The values expected of the sample inputs have seven digits or are exact.
INPUT_TOLERANCE = 1e-6

tool, reference, out = (Path(argument).resolve() for argument in sys.argv[1:4])
plan_file = out / "plan.json"


class Failure(Exception):
    """What is wrong with one case."""


def require(holds, complaint):
    if not holds:
        raise Failure(complaint)


def run_tool(arguments, folder=reference, exit_code=0):
    """Returns all that the tool printed."""
    plan_file.unlink(missing_ok=True)
    ran = subprocess.run([tool, *arguments, "--out", out], cwd=folder, capture_output=True, encoding="utf-8")
    require(ran.returncode == exit_code, f"exit {ran.returncode}: {ran.stdout[-500:]}{ran.stderr[-500:]}")
    return ran.stdout + ran.stderr


def read_plan():
    return json.loads(plan_file.read_text(encoding="utf-8"))


def check_by_brute_force():
    checked = subprocess.run([reference / "check-plan", plan_file], capture_output=True, text=True)
    require(checked.returncode == 0, checked.stderr)


def check_reached(name, value, at_least=None, at_most=None):
    require(value is not None, f"the plan has no {name}")
    if at_least is not None:
        require(value >= (1 - SLACK) * at_least, f"{name} is {value}, but {at_least} can be reached")
    if at_most is not None:
        require(value <= (1 + SLACK) * at_most, f"{name} is {value}, but {at_most} can be reached")


def check_case(case):
    """Its value, the actors' verdict and the independent checker."""
    run_tool(["run", case["map"], *case["args"].split()])
    plan = read_plan()
    if "optimum" in case:
        optimum = case["optimum"]
        found = f"{plan['status']} between {plan['lowerBound']} and {plan['worstCase']}, but the optimum is {optimum}"
        require(plan["status"] == "optimal", found)
        require(abs(plan["worstCase"] / optimum - 1) <= GAP, found)
        require(plan["lowerBound"] <= optimum * (1 + OPTIMUM_ROUNDING), found)
    else:
        require(plan["status"] == "local", f"the status is {plan['status']}")
        check_reached("worstCase", plan["worstCase"], at_most=case["atMost"])
    check_by_brute_force()


def check_goal(goal):
    require(goal.keys() & {"atLeast", "atMost", "boundAtLeast"}, "the goal names no value that this script knows")
    run_tool(["run", goal["map"], *goal["args"].split()])
    plan = read_plan()
    if "atLeast" in goal:
        check_reached("catch.chance", (plan.get("catch") or {}).get("chance"), at_least=goal["atLeast"])
    if "atMost" in goal:
        check_reached("worstCase", plan["worstCase"], at_most=goal["atMost"])
    if "boundAtLeast" in goal:
        check_reached("anyPatrolBound", plan.get("anyPatrolBound"), at_least=goal["boundAtLeast"])
    check_by_brute_force()
    chance = (plan.get("catch") or {}).get("chance")
    print(f"   worst case {plan['worstCase']}, chance {chance}, bound {plan.get('anyPatrolBound')}:")


def check_close(name, value, expected):
    is_close = value is not None and math.isclose(value, expected, rel_tol=INPUT_TOLERANCE)
    require(is_close, f"{name} is {value}, and should be {expected}")


def check_input(row):
    """A file as another program writes it is read rightly, or the tool says what it must."""
    unknown = row.keys() - {"args", "why", "exit", "says", "links", "times", "nominal", "worstCase"}
    require(not unknown, f"this script does not know {unknown}")
    exit_code = row.get("exit", 0)
    said = run_tool(row["args"].split(), reference / "inputs", exit_code)
    if "says" in row:
        require(row["says"] in said, f"it never says {row['says']!r}: {said[-500:]}")
    if exit_code != 0:
        return

    plan = read_plan()
    names = plan["sites"]
    times = {f"{names[start]}>{names[end]}": time for start, end, time in plan["links"]}
    if "links" in row:
        check_close("the number of links", len(plan["links"]), row["links"])
    for link, expected in row.get("times", {}).items():
        check_close(f"the time of {link}", times.get(link), expected)
    if "nominal" in row:
        check_close("the number of sites", len(names), len(row["nominal"]))
        for name, weight, expected in zip(names, plan["nominal"], row["nominal"]):
            check_close(f"the weight of {name}", weight, expected)
    if "worstCase" in row:
        check_close("worstCase", plan["worstCase"], row["worstCase"])


def read_rows(name):
    return [json.loads(line) for line in (reference / name).read_text(encoding="utf-8").splitlines()]


def rows_and_check(part):
    if part == "inputs":
        return read_rows("inputs/expected.jsonl"), check_input
    if part == "cases":
        cases = read_rows("cases.jsonl")
        by_dual = [{**case, "args": f"{case['args']} --method dual"} for case in cases if case["group"] == "paper"]
        return cases + by_dual, check_case
    return [goal for goal in read_rows("goals.jsonl") if goal["group"] == part], check_goal


def main():
    failures = 0
    for part in sys.argv[4:] or ["cases", "inputs", *GOAL_GROUPS]:
        rows, check = rows_and_check(part)
        if not rows:
            print(f"FAILED {part}: it has no rows")
            failures += 1
        for row in rows:
            title = " ".join(row[key] for key in ("map", "args") if key in row)
            try:
                check(row)
                print(f"ok {part}: {title}", flush=True)
            except Failure as failure:
                print(f"FAILED {part}: {title}: {failure}", flush=True)
                failures += 1
    return 1 if failures else 0


sys.exit(main())
