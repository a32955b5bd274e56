"""Usage: report_test.py SYMRANGE CLANG PLUGIN CLASS"""
import html
import json
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SYMRANGE, CLANG, PLUGIN = sys.argv[1:4]
SAMPLE = Path(__file__).with_name("sample.c").read_text(encoding="utf-8")
ODD_LINE = SAMPLE.splitlines()[7]


class Build(unittest.TestCase):
    def setUp(self):
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root)
        self.out = self.root / "build"
        self.out.mkdir()

    def compile(self, name="a.c", content=SAMPLE.encode(), form="yaml", stem="a"):
        (self.root / name).write_bytes(content)
        subprocess.run([CLANG, "-O2", "-g", "-w", f"-fpass-plugin={PLUGIN}", "-c", name,
                        f"-fsave-optimization-record={form}", "-o", f"build/{stem}.o"],
                       cwd=self.root, check=True)
        return self.out / f"{stem}.opt.{form}"

    def report(self, *words, status=0):
        done = subprocess.run([SYMRANGE, "report", *words], capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, *words):
        return json.loads(self.report("--format=json", *words).stdout)


class Report(Build):
    def test_text(self):
        self.compile()
        text = self.report(self.out, "--top", "1").stdout
        self.assertIn("3 checks in 1 record: 1 removed, 0 moved, 2 kept\n", text)
        self.assertIn("a.c:15:3: in gather, loop depth 1\n  | NEED(index[i] < len);\n"
                      "  check kept: needs index[i] < len; depends on loaded data (index[i])\n\n"
                      "1 more", text)

    def test_json(self):
        report = self.json(self.compile())
        self.assertEqual((report["version"], report["ranked_by"]), (1, "loop_depth"))
        self.assertEqual(report["causes"], {"data": 1, "memory": 1})
        self.assertEqual([(check["status"], check["line"]) for check in report["checks"]],
                         [("kept", 15), ("kept", 8), ("removed", 25)])
        self.assertEqual(report["checks"][1]["known"], "i < t->len'")

    def test_bitstream_says_the_same(self):
        if "LLVM 19" in subprocess.check_output([SYMRANGE, "--version"], text=True):
            self.skipTest("Clang 19 crashes when it writes such a record for ELF")
        record = self.compile(form="bitstream")
        bits = record.read_bytes()
        self.assertEqual(self.json(record), self.json(self.compile()))
        record.write_bytes(bits[:len(bits) // 2])
        self.assertIn(f"{record}: the record is damaged or cut off",
                      self.report(record, status=1).stderr)

    def test_hotness_ranks_first(self):
        record = self.compile()
        record.write_text(re.sub(r"(\nFunction: +reloaded\n)", r"\1Hotness: 70123456789\n",
                                 record.read_text()))
        report = self.json(record)
        first = report["checks"][0]
        self.assertEqual((report["ranked_by"], first["line"], first["hotness"]),
                         ("hotness", 8, 2**32 - 1))

    def test_code_in_two_records_counts_once(self):
        self.compile(stem="b")
        report = self.json(self.out, self.compile())
        self.assertEqual((report["records"], report["totals"]["checks"]), (2, 3))

    def test_sources_as_editors_save_them(self):
        for name, content in [("l'été 1.c", SAMPLE.encode()), ('q"\\.c', SAMPLE.encode()),
                              ("crlf.c", SAMPLE.replace("\n", "\r\n").encode()),
                              ("bom.c", SAMPLE.encode("utf-8-sig")),
                              ("latin.c", SAMPLE.encode("latin-1"))]:
            with self.subTest(name):
                check = self.json(self.compile(name, content))["checks"][1]
                self.assertEqual((check["file"], check["source"]), (name, ODD_LINE))
        self.assertIn("latin.c: it is not UTF-8", self.report(self.out).stderr)

    def test_missing_moved_and_changed_sources(self):
        record = self.compile()
        (self.root / "moved").mkdir()
        (self.root / "a.c").rename(self.root / "moved/a.c")
        self.assertIn("a.c: the source is not shown: No such file", self.report(record).stderr)
        self.assertIsNone(self.json(record)["checks"][1]["source"])
        found = self.json(record, "--source-root", self.root / "moved")
        self.assertEqual(found["checks"][1]["source"], ODD_LINE)
        (self.root / "a.c").write_text("short\n")
        self.assertIn("shorter than when it was compiled", self.report(record).stderr)

    def test_bad_records(self):
        good = self.compile()
        bad = self.root / "bad.opt.yaml"
        for content, problem in [(b"", "the record is empty"), (b"int x;", "not an optimisation"),
                                 (good.read_bytes()[:-9], "the record is cut off"),
                                 (b"--- !Missed\nPass: [\n...\n", "the record is damaged")]:
            with self.subTest(problem):
                bad.write_bytes(content)
                self.assertIn(f"{bad}: {problem}", self.report(bad, status=1).stderr)
        self.assertIn("2 kept", self.report(bad, good, status=1).stdout)

    def test_unwritable_output(self):
        self.assertIn("No space left", self.report(self.compile(), "-o", "/dev/full",
                                                   status=1).stderr)


# Runs in the page, uses it as a reader would, and leaves what it saw in the title.
DRIVER = """<script>
const texts = query => [...document.querySelectorAll(query)].map(each => each.textContent);
const choose = (id, value) => {
  document.getElementById(id).value = value;
  document.getElementById(id).dispatchEvent(new Event("input", {bubbles: true}));
  return texts(".place");
};
const seen = {totals: texts("header b"), first: texts(".place")};
document.querySelectorAll(".check")[1].click();
seen.chosen = [...texts(".line.chosen.kept"), ...texts(".line.chosen + .remark")];
seen.filtered = [choose("cause", "memory"), choose("cause", ""), choose("status", "removed"),
                 choose("search", "no such text")];
seen.loaded = document.images.length + performance.getEntriesByType("resource").length;
document.title = JSON.stringify(seen);
</script></body>"""


class Page(Build):
    def test_in_a_browser(self):
        page = self.root / "page.html"
        self.report(self.compile(), "-o", page)
        page.write_bytes(page.read_bytes().replace(b"</body>", DRIVER.encode()))
        # The sandbox does not start for root, and the page is our own.
        shown = subprocess.run(
            ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--dump-dom",
             "--disable-background-networking", f"--user-data-dir={self.root}/profile",
             page.as_uri()], check=True, capture_output=True, encoding="utf-8", timeout=120).stdout
        seen = json.loads(html.unescape(re.search("<title>(.*)</title>", shown)[1]))
        self.assertEqual(seen["totals"], ["3", "1", "0", "2"])
        self.assertEqual(seen["first"], ["a.c:15:3", "a.c:8:2"])
        self.assertEqual(seen["chosen"][0], ODD_LINE)
        self.assertIn("t->len may change at the call", seen["chosen"][1])
        self.assertEqual(seen["filtered"], [["a.c:8:2"], seen["first"], ["a.c:25:3"], []])
        self.assertEqual(seen["loaded"], 0)


unittest.main(argv=[sys.argv[0], *sys.argv[4:]])
