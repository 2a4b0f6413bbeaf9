import pytest

from varisheet import Figure
from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.figures.figure import bounds, contents, make_label


def test_bounds_hold_shapes_and_labels():
    figure = Figure()
    figure.circle((10, 10), 5)
    assert bounds(figure) == (4.5, 4.5, 15.5, 15.5)
    figure.label((15, 10), "a long label", "right")
    assert bounds(figure)[2] > 30


def test_lines_of_one_style_share_a_shape():
    figure = Figure()
    figure.line((0, 0), (1, 1))
    figure.line((0, 1), (1, 0))
    figure.line((0, 1), (1, 0), style="dashed")
    assert [len(shape.outlines) for shape in contents(figure)[0]] == [2, 1]


def test_an_arrows_line_stops_at_its_head():
    figure = Figure()
    figure.arrow((0, 0), (10, 0))
    (line,), (head,) = (shape.outlines for shape in contents(figure)[0])
    assert head[0] == (10, 0)
    assert line[-1] == (head[1][0], 0)


@pytest.mark.parametrize(
    ("side", "edge", "sign"), [("right", 0, 1), ("above", 1, 1), ("left", 2, -1), ("below", 3, -1)]
)
def test_a_label_stands_clear_of_its_point(side, edge, sign):
    assert 0 < sign * make_label((0, 0), "$R_1$", side).box[edge] < 1.5


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda f: f.line((0, 0)), "two points"),
        (lambda f: f.line((0, 0), (1, 1), style="dash"), "Did you mean 'dashed'"),
        (lambda f: f.line(0, 0, 1, 1), r"written \(x, y\)"),
        (lambda f: f.line((0, 0), (1, float("nan"))), r"written \(x, y\)"),
        (lambda f: f.arrow((1, 1), (1, 1)), "two different points"),
        (lambda f: f.circle((0, 0), 1, fill=50), "between 0 and 1"),
        (lambda f: f.label((0, 0), "A", "top"), "no side 'top'"),
        (lambda f: f.label((0, 0), 5), "Expected text"),
    ],
)
def test_bad_drawing(draw, message):
    with pytest.raises(InputError, match=message):
        draw(Figure())
