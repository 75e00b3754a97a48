"""Runs every reference case through the tool: its value, the independent checker, and the actors' verdict. Usage: TOOL REFERENCE OUT."""
import json
import subprocess
import sys
from pathlib import Path

tool, reference, out = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])


def complaint(case, more):
    ran = subprocess.run([tool, "run", reference / case["map"], *case["args"].split(), *more, "--out", out], capture_output=True, text=True)
    if ran.returncode != 0:
        return f"exit {ran.returncode}: {ran.stdout[-500:]}{ran.stderr[-500:]}"
    plan = json.loads((out / "plan.json").read_text(encoding="utf-8"))
    if "optimum" in case:
        # The reference has nine digits, so a true lower bound may pass it by that rounding.
        if plan["status"] != "optimal" or abs(plan["worstCase"] / case["optimum"] - 1) > 1e-6 or plan["lowerBound"] > case["optimum"] * (1 + 1e-8):
            return f"{plan['status']} between {plan['lowerBound']} and {plan['worstCase']}, but the optimum is {case['optimum']}"
    elif plan["status"] != "local" or plan["worstCase"] > 1.01 * case["atMost"]:
        return f"{plan['status']} at {plan['worstCase']}, but {case['atMost']} can be reached"
    checked = subprocess.run([reference / "check-plan", out / "plan.json"], capture_output=True, text=True)
    return checked.stderr if checked.returncode != 0 else None


failures = 0
for line in (reference / "cases.jsonl").read_text().splitlines():
    case = json.loads(line)
    for more in [[], ["--method", "dual"]] if case["group"] == "paper" else [[]]:
        fault = complaint(case, more)
        failures += fault is not None
        print("FAILED" if fault else "ok", case["map"], case["args"], *more, fault or "", flush=True)
sys.exit(failures > 0)
