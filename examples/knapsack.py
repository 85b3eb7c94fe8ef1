import pulp

worth = {"tent": 9, "stove": 5, "camera": 7, "books": 4}
weight = {"tent": 4.5, "stove": 2, "camera": 3, "books": 2.5}

problem = pulp.LpProblem("rucksack", pulp.LpMaximize)
take = pulp.LpVariable.dicts("take", worth, cat=pulp.LpBinary)
problem += pulp.lpSum(worth[item] * take[item] for item in worth)
problem += pulp.lpSum(weight[item] * take[item] for item in worth) <= 9.5

problem.solve(pulp.COIN_CMD(path="packip", msg=False, timeLimit=5))
print(pulp.LpSolution[problem.sol_status], problem.objective.value())
print([item for item in worth if take[item].value() == 1])
