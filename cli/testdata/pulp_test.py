"""Drives packip through PuLP's COIN_CMD. TestPuLP runs this with packip on the PATH."""
import itertools
import operator
import random
import unittest

import pulp


def packip(**options):
    return pulp.COIN_CMD(path="packip", msg=False, **options)


def knapsack(sense=pulp.LpMaximize):
    """The optimum takes one of a and one of c: 3 + 7, and the constant 100."""
    problem = pulp.LpProblem("knapsack", sense)
    a = pulp.LpVariable("a", 0, None, pulp.LpInteger)
    b, c = (pulp.LpVariable(name, cat=pulp.LpBinary) for name in "bc")
    problem += (1 if sense == pulp.LpMaximize else -1) * (3 * a + 4 * b + 7 * c) + 100
    problem += 2 * a + 3 * b + 4 * c <= 6.5, "room"
    problem += b + c <= 1, "either"
    return problem


def hard():
    """A set packing problem that no solver proves in seconds."""
    draw = random.Random(1)
    problem = pulp.LpProblem("hard", pulp.LpMaximize)
    sets = [pulp.LpVariable(f"x{j}", cat=pulp.LpBinary) for j in range(1000)]
    problem += pulp.lpSum(draw.randint(50, 100) * x for x in sets)
    for _ in range(400):
        problem += pulp.lpSum(draw.sample(sets, 20)) <= 1
    return problem


def dot(weights, x):
    return sum(w * v for w, v in zip(weights, x))


def values(problem):
    return {x.name: x.value() for x in problem.variables()}


class Solving(unittest.TestCase):
    def expect(self, problem, status, solution_status):
        self.assertEqual((problem.status, problem.sol_status), (status, solution_status))

    def test_both_senses(self):
        for sense, objective in (pulp.LpMaximize, 110), (pulp.LpMinimize, 90):
            problem = knapsack(sense)
            problem.solve(packip())
            self.expect(problem, pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
            self.assertEqual(values(problem), {"a": 1, "b": 0, "c": 1})
            self.assertEqual(problem.objective.value(), objective)
            self.assertEqual(problem.constraints["room"].slack, 0.5)

    def test_every_option(self):
        problem = knapsack()
        problem.solve(packip(timeLimit=30, threads=2, gapRel=0, gapAbs=0, presolve=True, cuts=True, strong=5,
                             timeMode="cpu", options=["randomSeed 7", "heuristics off"]))
        self.assertEqual(problem.objective.value(), 110)

    def test_lp_file(self):
        problem = knapsack()
        packip().solve_CBC(problem, use_mps=False)
        self.assertEqual(problem.objective.value(), 110)

    def test_relaxation(self):
        problem = knapsack()
        problem.solve(packip(mip=False))
        self.assertAlmostEqual(values(problem)["a"], 1.25)

    def test_duals(self):
        problem = knapsack()
        problem.solve(packip(mip=False))
        self.assertAlmostEqual(problem.constraints["room"].pi, 1.5)
        self.assertAlmostEqual(problem.variablesDict()["a"].dj, 0)
        costs = knapsack(pulp.LpMinimize)
        costs.solve(packip(mip=False))
        self.assertAlmostEqual(costs.constraints["room"].pi, -1.5)

    def test_fractions_agree_with_enumeration(self):
        """PuLP writes 12 digits of each fraction. The limits are met exactly, so the last digit would decide."""
        draw = random.Random(11)
        for trial, (unit, sense) in enumerate(list(itertools.product((60, 3, 7), ("<=", ">=", "=="))) * 6):
            n = 8
            worth = [draw.randint(1, 30) for _ in range(n)]
            rows = [[draw.randint(1, 2 * unit) for _ in range(n)] for _ in range(draw.randint(1, 2))]
            planted = draw.sample(range(n), 4)
            limits = [sum(row[j] for j in planted) for row in rows]
            holds = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}[sense]
            best = (min if sense == ">=" else max)(
                dot(worth, x) for x in itertools.product((0, 1), repeat=n)
                if all(holds(dot(row, x), limit) for row, limit in zip(rows, limits)))

            problem = pulp.LpProblem("fractions", pulp.LpMinimize if sense == ">=" else pulp.LpMaximize)
            take = [pulp.LpVariable(f"x{j}", cat=pulp.LpBinary) for j in range(n)]
            problem += dot(worth, take)
            for row, limit in zip(rows, limits):
                problem += holds(dot([a / unit for a in row], take), limit / unit)
            problem.solve(packip(timeLimit=20, threads=1 + trial % 2))
            self.assertEqual((problem.sol_status, problem.objective.value()), (pulp.LpSolutionOptimal, best), problem)

    def test_not_packing(self):
        problem = knapsack()
        problem += problem.variablesDict()["a"] + problem.variablesDict()["b"] == 2
        problem.solve(packip())
        self.assertEqual(values(problem), {"a": 1, "b": 1, "c": 0})

    def test_time_limit(self):
        problem = hard()
        problem.solve(packip(timeLimit=1.5, threads=1))
        self.expect(problem, pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
        self.assertTrue(problem.valid())
        self.assertGreater(problem.objective.value(), 0)

    def test_no_solution_in_time(self):
        problem = hard()
        problem.solve(packip(timeLimit=1e-6))
        self.expect(problem, pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)

    def test_gaps(self):
        for gap in {"gapRel": 0.9}, {"gapAbs": 1e6}:
            problem = hard()
            problem.solve(packip(timeLimit=60, **gap))
            self.expect(problem, pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
            self.assertTrue(problem.valid())

    def test_warm_start(self):
        """Of 200 equal items one fits, so only the start can say which."""
        problem = pulp.LpProblem("tie", pulp.LpMaximize)
        items = [pulp.LpVariable(f"x{j:03}", cat=pulp.LpBinary) for j in range(200)]
        problem += pulp.lpSum(items)
        problem += pulp.lpSum(items) <= 1
        items[137].setInitialValue(1)
        problem.solve(packip(warmStart=True))
        self.assertEqual([x.name for x in items if x.value()], ["x137"])

    def test_infeasible(self):
        problem = knapsack()
        problem.variablesDict()["a"].lowBound = 4
        problem.solve(packip())
        self.expect(problem, pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible)

    def test_unbounded(self):
        problem = knapsack()
        problem.objective += pulp.LpVariable("free", 0, None, pulp.LpInteger)
        problem.solve(packip())
        self.expect(problem, pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded)


unittest.main()
