"""The report in a real browser."""

import json
import os
import shutil

import pytest
from plants import simple
from selenium import webdriver

import orc_flowsheet as orc

CUT_OFF_LABELS = """
return [...document.querySelectorAll("svg text")].filter(text => {
    const box = text.getBoundingClientRect(), frame = text.closest("svg").getBoundingClientRect();
    return box.left < frame.left - 1 || box.right > frame.right + 1
        || box.top < frame.top - 1 || box.bottom > frame.bottom + 1;
}).map(text => text.textContent);
"""
SPILLING_TABLES = """
return [...document.querySelectorAll(".table")].filter(figure =>
    figure.querySelector("table").offsetWidth > figure.offsetWidth + 1
).map(figure => figure.textContent.trim().slice(0, 40));
"""


@pytest.fixture(scope="module")
def browser():
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("This test needs chromium and chromedriver on the PATH.")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    # Chromium's sandbox does not start as root, which CI is.
    for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture(scope="module")
def pages(tmp_path_factory, kiln, grid, both, front, designed, year):
    """Each file, and the title that it should show."""
    folder = tmp_path_factory.mktemp("pages")
    kiln.report(folder / "result.html")
    orc.write_report(grid, folder / "sweep.html", case=simple(title="=1+1"))
    both.report(folder / "both.html")
    orc.write_report(front, folder / "front.html", case=simple(title="A front"))
    designed("oil and water loops").report(folder / "network.html", corrections=False)
    orc.with_units(both, "us").report(folder / "us.html", corrections=False)
    year.report(folder / "year.html")
    titles = {"result": kiln.case["title"], "both": both.case["title"]}
    titles |= {"sweep": "=1+1", "front": "A front", "network": "Organic Rankine Cycle plant"}
    titles |= {"us": both.case["title"], "year": year.plant["title"]}
    return {folder / f"{name}.html": title for name, title in titles.items()}


def requests(browser):
    events = (json.loads(x["message"])["message"] for x in browser.get_log("performance"))
    sent = (x["params"] for x in events if x["method"] == "Network.requestWillBeSent")
    return [x["request"]["url"] for x in sent if x["documentURL"].startswith("file:")]


@pytest.mark.slow
@pytest.mark.parametrize("width", [1280, 390])
def test_a_report_stands_alone_fits_the_screen_and_keeps_its_title_as_text(browser, pages, width):
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 600}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    for path, title in pages.items():
        browser.get(path.as_uri())
        assert requests(browser) == [path.as_uri()]
        assert browser.get_log("browser") == []  # where a request that was blocked would show
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        assert browser.title == browser.find_element("tag name", "h1").text == title
        assert browser.find_elements("css selector", "b, script") == []
        assert browser.find_elements("css selector", "svg text")
        assert browser.execute_script(CUT_OFF_LABELS) == []


@pytest.mark.slow
def test_no_table_of_a_plant_or_a_year_spills_over_on_paper(browser, pages):
    """A4, less its margins, is 688 pixels wide."""
    paper = {"width": 688, "height": 1000, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", paper)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    try:
        for path in pages:
            browser.get(path.as_uri())
            assert browser.execute_script(SPILLING_TABLES) == [], path.name
    finally:
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


@pytest.mark.slow
def test_a_table_of_many_columns_fits_a_laptop(browser, grid, tmp_path):
    controls = ("expander.vane_angle", "expander.throttling", "pump.speed")
    table = grid.copy().assign(**dict.fromkeys(controls, 0.2))
    table = table[["sink.temperature", *table.columns.drop("sink.temperature")]]
    orc.write_report(table, path := tmp_path / "r.html")
    screen = {"width": 1100, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get(path.as_uri())
    frame = browser.find_element("css selector", ".table .scrolls")
    assert len(frame.find_elements("tag name", "th")) >= 14
    assert frame.get_property("scrollWidth") == frame.get_property("clientWidth")
