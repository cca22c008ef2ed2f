import json

from twingreedy.cli import main


def test_the_list_shows_guarantees_and_needs(capsys):
    assert main(["list", "--json"]) == 0
    listed = json.loads(capsys.readouterr().out)
    assert listed["algorithms"]["residual_random_greedy"]["needs"] == "a matroid"
    assert "Revenue" in listed["objectives"] and "Forest" in listed["constraints"]
