import json


def test_writing_is_timed_and_tried_on_simulated_hands(magpen):
    result = magpen("bench", "writing", "--quick", "--json")
    assert result.status == 0, result.err
    tables = json.loads(result.out)["experiments"]["writing"]["tables"]
    assert [row["Letters"] for row in tables["writing-times"]] == [20, 40]
    assert all(row["Legible, %"] > 2 * row["As another text, %"] for row in tables["writing-hands"])
