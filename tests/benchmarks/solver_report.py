"""The table, the summary and the plot of the race in solver.py. A step is (seconds, cost or None, bound)."""

import math

TAUT = ("native", "page", "no engine")
PEERS = ("textbook", "CP-SAT")
PLOTTED = ("dome-2v", "geodesic-2v", "geodesic-4v", "plane-mesh-150")
TARGET_TUBES = 500


def final_cost(steps):
    return min((cost for _, cost, _ in steps if cost is not None), default=math.inf)


def best_cost(run):
    return min(run["known"] or math.inf, *map(final_cost, run["steps"].values()))


def excess(run, solver):
    return max(0.0, final_cost(run["steps"][solver]) / best_cost(run) - 1)


def gap(run, solver):
    steps = run["steps"][solver]
    bound = max(bound for *_, bound in steps)
    return final_cost(steps) / bound - 1 if bound > 0 else math.inf


def is_proved(run, solver):
    return gap(run, solver) <= 1.1e-6


def time_to_peer(run):
    """When native Taut first has the cost with which the better peer ends."""
    goal = min(final_cost(run["steps"][peer]) for peer in PEERS) * (1 + 1e-6)
    return next((seconds for seconds, cost, _ in run["steps"]["native"] if cost is not None and cost <= goal), math.inf)


def cell(run, solver):
    if is_proved(run, solver):
        return f"proved, {run['steps'][solver][-1][0]:.1f} s"
    return "no route" if excess(run, solver) == math.inf else f"+{excess(run, solver):.2%} ({gap(run, solver):.1%})"


def table(runs):
    """Instances that every solver proves are only counted."""
    solvers = TAUT + PEERS
    lines = [f"| instance | tubes | best | {' | '.join(solvers)} | to peer |", "| --- " * (len(solvers) + 4) + "|"]
    hard = {name: run for name, run in runs.items() if not all(is_proved(run, solver) for solver in solvers)}
    for name, run in sorted(hard.items(), key=lambda item: item[1]["tubes"]):
        cells = " | ".join(cell(run, solver) for solver in solvers)
        lines.append(f"| {name} | {run['tubes']} | {best_cost(run):.7g} | {cells} | {time_to_peer(run):.2f} s |")
    return "\n".join([*lines, "", f"All five prove the other {len(runs) - len(hard)} of the {len(runs)} instances."])


def summary(runs):
    within = {name: run for name, run in runs.items() if run["tubes"] <= TARGET_TUBES}

    def worst(measure, among=within):
        name = max(among, key=lambda name: measure(among[name]))
        return measure(among[name]), name

    lines = []
    for solver in TAUT + PEERS:
        proved = sum(is_proved(run, solver) for run in runs.values())
        above = "{:.2%} ({})".format(*worst(lambda run, solver=solver: excess(run, solver)))
        gaps = "{:.2%} ({})".format(*worst(lambda run, solver=solver: gap(run, solver)))
        lines.append(f"{solver}: {proved} proved; up to {TARGET_TUBES} tubes, worst excess {above}, worst gap {gaps}")
    lines.append("Longest time to the better peer's cost: {:.2f} s ({})".format(*worst(time_to_peer, runs)))
    for solver in TAUT:
        longest = worst(lambda run, solver=solver: run["steps"][solver][-1][0], runs)
        lines.append("Longest solve, {}: {:.2f} s ({})".format(solver, *longest))
    return "\n".join(lines)


def plot(runs, path):
    import matplotlib.pyplot as plt

    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "taut", "font.size": 9})
    styles = [("#d55e00", "-"), ("#e69f00", "--"), ("#cc79a7", ":"), ("#555555", "-."), ("#0072b2", "-")]
    names = [name for name in PLOTTED if name in runs] or list(runs)[:4]
    figure, (panels,) = plt.subplots(1, len(names), figsize=(11, 3.3), sharey=True, squeeze=False, layout="constrained")
    for panel, name in zip(panels, names, strict=True):
        run = runs[name]
        for solver, (colour, dashes) in zip(TAUT + PEERS, styles, strict=True):
            steps = [(seconds, cost) for seconds, cost, _ in run["steps"][solver] if cost is not None]
            above = [max(0, 100 * (cost / best_cost(run) - 1)) for _, cost in steps]
            label = f"Taut, {solver}" if solver in TAUT else solver
            panel.step([seconds for seconds, _ in steps], above, where="post", color=colour, ls=dashes, label=label)
        panel.set(title=f"{name}, {run['tubes']} tubes", xscale="log", xlim=(0.02, 11), xlabel="seconds")
        panel.set_yscale("symlog", linthresh=1)
        panel.set_ylim(-0.1, 500)
        panel.set_yticks([0, 1, 10, 100], ["0", "1%", "10%", "100%"])
        panel.set_xticks([0.1, 1, 10], ["0.1", "1", "10"])
        panel.grid(alpha=0.25)
    panels[0].set_ylabel("cost above the best known")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})
