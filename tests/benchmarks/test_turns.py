from benchmarks import turns
from shared.contracts.request import Question


def test_systems_take_turns_and_each_gets_its_own_questions_once(monkeypatch):
    monkeypatch.setattr(turns, "TURN_QUESTIONS", 4)
    questions, order = [Question(question=f"Who is {n}?") for n in range(11)], []

    def system(name, seconds):
        def ask(asked):
            order.append((name, [each.question for each in asked]))
            return order[-1][1], seconds * len(asked)

        return ask

    systems = {"quick": system("quick", 1), "slow": system("slow", 5)}
    timed = turns.take_turns(systems, questions, {"slow": 2})
    assert [name for name, _ in order] == ["quick", "slow"] * 3
    assert timed["quick"].results == {n: f"Who is {n}?" for n in range(11)}
    assert timed["slow"].results == {n: f"Who is {n}?" for n in range(0, 11, 2)}
    assert (timed["quick"].seconds, timed["slow"].seconds) == (11, 30)
