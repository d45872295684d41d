"""Headless Chromium, for pages in local files."""
import os
import shutil
import unittest

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
except ImportError:
    webdriver = None

CHROMIUM, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")

needs_browser = unittest.skipUnless(webdriver and CHROMIUM and DRIVER,
                                    "it needs chromium, chromedriver and Selenium")

# The last of these makes every name of a host unknown, so the browser itself asks for nothing.
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
         "--window-size=1400,950", "--host-resolver-rules=MAP * ~NOTFOUND"]


def start_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    for flag in FLAGS:
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # without which Chromium will not start as root
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(DRIVER), options=options)


def wait_for_frame(browser):
    browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
