"""Times the frames of a page of 100,000 points, while an arrow key moves or turns it."""
import pathlib
import statistics
import subprocess
import tempfile

from browser import start_browser
from program import PROGRAM

# Gives the milliseconds that the page takes to draw each frame, and those from frame to frame.
TIME_FRAMES = """
const [frames, done] = arguments;
const request = window.requestAnimationFrame.bind(window);
const [drawing, starts] = [[], []];
window.requestAnimationFrame = (draw) => request(() => {
  const start = performance.now();
  draw();
  drawing.push(performance.now() - start);
});
request(function step() {
  if (starts.push(performance.now()) > frames) {
    return done([drawing, starts.slice(1).map((start, i) => start - starts[i])]);
  }
  const key = starts.length % 2 ? "ArrowLeft" : "ArrowRight";
  document.getElementById("view").dispatchEvent(new KeyboardEvent("keydown", { key }));
  request(step);
});"""


def write_page(path, columns):
    points = subprocess.check_output([PROGRAM, "simulate", "bilevel", "--n", "100000", "--dim",
                                      str(len(columns))])
    subprocess.run([PROGRAM, "knn", "-", "--k", "10", "--columns", ",".join(columns), "--plot",
                    path], input=points, stdout=subprocess.DEVNULL, check=True)


def describe(times):
    return f"median {statistics.median(times):.1f} ms, " \
           f"95 % under {statistics.quantiles(times, n=20)[-1]:.1f} ms"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, start_browser() as browser:
        for columns in "xy", "xyz":
            page = pathlib.Path(folder, f"{columns}.html")
            write_page(page, columns)
            browser.get(page.as_uri())
            drawing, intervals = browser.execute_async_script(TIME_FRAMES, 200)
            print(f"{len(columns)} dimensions. Drawing: {describe(drawing)}. "
                  f"Between frames: {describe(intervals)}.")
