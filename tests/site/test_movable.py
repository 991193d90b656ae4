import pytest

FIGURES = ["position/ellipse/", "universal/stumpff/", "universal/arc-length/"]


@pytest.mark.parametrize("where", FIGURES)
def test_each_slider_moves_the_picture_by_key_and_by_pointer(where, visit):
    figure = visit(where).locator(".movable")
    figure.locator(".controls").wait_for()
    sliders = figure.get_by_role("slider").all()
    assert len(sliders) >= 2
    for slider in sliders:
        pictures = [figure.locator("svg").inner_html()]
        slider.press("ArrowRight")
        pictures.append(figure.locator("svg").inner_html())
        slider.click(position={"x": slider.bounding_box()["width"] - 2, "y": 8})
        pictures.append(figure.locator("svg").inner_html())
        assert len(set(pictures)) == 3


def test_the_anomalies_shown_are_right(visit):
    figure = visit(FIGURES[0]).locator(".movable")
    figure.get_by_label("Eccentricity").fill("5")
    figure.get_by_label("Mean anomaly").fill("9")
    # E - sin(E) / 2 = pi / 2 has the root 2.02098.
    assert figure.locator(".readout").inner_text() == "M = 90°, E = 115.8°, ν = 140.2°"


def test_the_family_passes_through_the_parabola(visit):
    figure = visit(FIGURES[1]).locator(".movable")
    for index, kind in ((11, "ellipse"), (12, "parabola"), (13, "hyperbola")):
        figure.get_by_label("Eccentricity").fill(str(index))
        assert figure.locator(".readout").inner_text().startswith(kind)


@pytest.mark.parametrize("where", FIGURES)
def test_without_scripts_a_still_picture_shows(where, visit):
    figure = visit(where, java_script_enabled=False).locator(".movable")
    assert figure.locator("svg .base path").first.is_visible()
    assert figure.locator("svg .frame path").count() > 0
    assert not figure.locator("input").first.is_visible()
