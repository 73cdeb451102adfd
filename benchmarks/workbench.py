"""From an edit in the browser to the redrawn graph, beside a whole `dispatch run`. Needs Chromium and Playwright."""

import re
import shutil
import subprocess
import time
from statistics import median

from common import DISPATCH, REAL_A, cost, row
from playwright.sync_api import sync_playwright

row("Line", "Edit to redraw", "dispatch run", "Ratio")
for line in ("valley", REAL_A):
    whole = cost(DISPATCH, "run", line, "--rules", "passenger-priority", tries=5).seconds
    words = [DISPATCH, "serve", line, "--port", "0", "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--no-sandbox"]).new_page()
        page.goto(re.search(r"http\S+", server.stdout.readline())[0])
        page.wait_for_selector('body[data-runs="1"]')
        times = []
        for edit in range(2, 11):
            page.click(".cm-content")
            page.keyboard.press("Control+a")
            started = time.perf_counter()
            page.keyboard.insert_text(f'use "passenger-priority"\nlet margin = {20 * edit} s')
            page.wait_for_function(f"() => document.body.dataset.runs == {edit}")
            times.append(time.perf_counter() - started)
        server.terminate()
    row(str(line).rpartition("/")[2], f"{median(times):.2f} s", f"{whole:.2f} s", f"{median(times) / whole:.2f}")
