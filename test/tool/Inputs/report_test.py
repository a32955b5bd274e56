"""Usage: report_test.py SYMRANGE CLANG PLUGIN CLASS"""
import html
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SYMRANGE, CLANG, PLUGIN = sys.argv[1:4]
RELEASED = Path(__file__).with_name("released")
SAMPLE = Path(__file__).with_name("sample.c").read_text(encoding="utf-8")
ODD_LINE = SAMPLE.splitlines()[7]


class Build(unittest.TestCase):
    def setUp(self):
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root)
        self.out = self.root / "build"
        self.out.mkdir()

    def clang(self, *words, before=(), **env):
        subprocess.run([*before, CLANG, "-O2", "-g", "-w", f"-fpass-plugin={PLUGIN}", *words],
                       cwd=self.root, check=True, env={**os.environ, **env})

    def compile(self, name="a.c", content=SAMPLE.encode(), form="yaml", stem="a", flags=()):
        (self.root / name).parent.mkdir(exist_ok=True)
        (self.root / name).write_bytes(content)
        self.clang("-c", name, f"-fsave-optimization-record={form}", "-o", f"build/{stem}.o", *flags)
        return self.out / f"{stem}.opt.{form}"

    def report(self, *words, status=0, **options):
        done = subprocess.run([SYMRANGE, "report", *words], capture_output=True, encoding="utf-8",
                              cwd=self.root, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def kept(self, *words):
        return [(check["path"], check["line"]) for check in self.json(*words)["checks"]
                if check["status"] == "kept"]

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
        (self.root / "a.c").write_text("\n" + SAMPLE)
        self.assertIn("a.c: the source is not shown: it has changed since it was compiled",
                      self.report(record).stderr)
        self.assertIsNone(self.json(record)["checks"][1]["source"])

    def test_changed_source_without_a_checksum(self):
        record = self.compile(flags=["-gdwarf-4"])
        self.assertEqual(self.report(record).stderr, "")
        os.utime(record, (0, 0))
        self.assertIn(f"a.c: it is newer than {record}", self.report(record).stderr)
        (self.root / "a.c").write_text("short\n")
        self.assertIn("shorter than when it was compiled", self.report(record).stderr)

    def test_touched_source_has_not_changed(self):
        os.utime(self.compile(), (0, 0))
        self.assertEqual(self.report(".").stderr, "")

    def test_own_record_says_the_same(self):
        name = 'q"\\ é.c'
        theirs = self.json(self.compile(name))
        self.clang("-c", name, SYMRANGE_RECORD="own.opt.yaml")
        self.assertEqual(self.json("own.opt.yaml"), theirs)

    @unittest.skipUnless(Path(CLANG).with_name("ld.lld").exists(), "no lld")
    def test_records_of_links(self):
        for mode in ("thin", "full"):
            with self.subTest(mode):
                self.compile(flags=[f"-flto={mode}"])
                self.clang("-shared", f"-flto={mode}", "-fuse-ld=lld", "-fsave-optimization-record",
                           f"-Wl,--load-pass-plugin={PLUGIN}", "build/a.o", "-o", "build/app")
                self.assertEqual(self.kept("."), [("a.c", 15), ("a.c", 8)])
                for record in self.out.glob("app*.yaml"):
                    record.unlink()

    @unittest.skipUnless(shutil.which("ccache"), "no ccache")
    def test_cache_hit_leaves_no_record(self):
        self.compile()
        for is_hit in (False, True):
            (self.out / "b.opt.yaml").unlink(missing_ok=True)
            self.clang("-c", "a.c", "-fsave-optimization-record", "-o", "build/b.o",
                       before=["ccache"], CCACHE_DIR=str(self.root / "cache"))
            self.assertEqual("build/b.o: this object has no record" in self.report("build").stderr,
                             is_hit)
        self.assertEqual(self.json("build")["unrecorded_objects"], 1)

    def test_output_never_overwrites_an_input(self):
        record = self.compile()
        other = self.compile(stem="b")
        self.report(record, "-o", "old.json")
        (self.root / "names").write_text("gather\n")
        (self.root / "link").symlink_to(record)
        for output in (record, other, "link", "a.c", "old.json", "names"):
            with self.subTest(output):
                before = (self.root / output).read_bytes()
                done = self.report(record, "--baseline=old.json", "--no-checks-in=@names",
                                   "-o", output, status=1)
                self.assertIn("the output would overwrite an input", done.stderr)
                self.assertEqual((self.root / output).read_bytes(), before)

    def test_out_of_memory(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (800 << 20, 800 << 20))

        with (self.root / "huge.opt.yaml").open("wb") as sparse:
            sparse.truncate(1000 << 20)
        self.assertEqual(self.report(".", status=1, preexec_fn=limit).stderr,
                         "symrange: error: out of memory\n")

    def test_symbols_are_demangled(self):
        record = self.compile()
        text = record.read_text()
        for symbol, name in [("_RNvNtCs1234_5words4rows3sum.llvm.77", "words::rows::sum"),
                             ("_ZN5words14Table$LT$T$GT$5chase17h0123456789abcdefE",
                              "words::Table<T>::chase"),
                             ("_ZNK4Grid2atEm", "Grid::at(unsigned long) const")]:
            with self.subTest(name):
                record.write_text(text.replace("gather", symbol).replace("index[i]", symbol))
                check = self.json(record)["checks"][0]
                self.assertEqual((check["function"], check["needs"]), (name, f"{name} < len"))

    def test_released_record_opens_whole(self):
        old = json.loads((RELEASED / "old.json").read_text())
        new = self.json(RELEASED / "old.opt.yaml")
        for key, value in old.items():
            if key not in ("checks", "notes"):
                self.assertEqual(new[key], value)
                continue
            lines = {check["line"]: check for check in new[key]}
            self.assertEqual(len(lines), len(value))
            for check in value:
                self.assertLessEqual(check.items(), lines[check["line"]].items())
        self.assertEqual([(check["line"], check["kind"], check["group"])
                          for check in new["checks"][:2]],
                         [(10, "index", "own"), (9, "throw", "error-path")])
        self.assertEqual(new["checks"][0]["failure_name"], "panic_bounds_check()")

    def test_bad_records(self):
        good = self.compile()
        bad = self.root / "bad.opt.yaml"
        for content, problem in [(b"", "the record is empty"), (b"int x;", "not an optimisation"),
                                 (good.read_bytes()[:-9], "the record is cut off"),
                                 (good.read_bytes().replace(b"\n  -", b"\n\t-"),
                                  "the record is damaged"),
                                 (b"--- !Missed\nPass: [\n...\n", "the record is damaged")]:
            with self.subTest(problem):
                bad.write_bytes(content)
                self.assertIn(f"{bad}: {problem}", self.report(bad, status=1).stderr)
        self.assertIn("2 kept", self.report(bad, good, status=1).stdout)

    def test_unwritable_output(self):
        self.assertIn("No space left", self.report(self.compile(), "-o", "/dev/full",
                                                   status=1).stderr)


class Gates(Build):
    def compile_old(self, text=None, name="old.cpp", stem="a"):
        return self.compile(name, (text or (RELEASED / "old.cpp").read_text()).encode(), stem=stem)

    def compile_tree(self):
        self.compile("src/a.c")
        self.compile_old(stem="b")
        self.compile("vendor/v.c", stem="c")

    def test_ranking(self):
        self.compile_tree()
        self.assertEqual(self.kept("."), [("old.cpp", 10), ("src/a.c", 15), ("src/a.c", 8),
                                          ("old.cpp", 9), ("vendor/v.c", 15), ("vendor/v.c", 8)])
        self.assertIn("Kept in dependencies, by loop depth:\n\nvendor/v.c:15:3",
                      self.report(".").stdout)

    def test_filters(self):
        self.compile_tree()
        for words, paths in [(["--path=./src/"], {"src/a.c"}), (["--path=rc"], set()),
                             (["--path", self.root.resolve() / "src"], {"src/a.c"}),
                             (["--path=*.c", "--exclude=vendor"], {"src/a.c"}),
                             (["--path=v.c", "--path=old.*"], {"vendor/v.c", "old.cpp"})]:
            with self.subTest(words):
                self.assertEqual({path for path, _ in self.kept(".", *words)}, paths)
        self.assertEqual(self.kept(".", "--kind=throw,null"), [("old.cpp", 9)])
        self.assertEqual(self.json(".", "--kind=throw")["files"],
                         [{"file": "old.cpp", "problem": None}])
        self.assertIn("the filters leave no check", self.report(".", "--path=typo").stderr)
        self.assertIn("trow: unknown kind", self.report(".", "--kind=trow", status=2).stderr)

    def test_baseline_survives_moved_lines_and_new_wording(self):
        text = "\n\n" + (RELEASED / "old.cpp").read_text().replace("    if", "\tif")
        gate = ["--baseline", RELEASED / "old.json", "--fail-on-new"]
        for edit in [("", ""), ("gather", "collect"), (">= len) panic", ">= len) /* ! */ panic")]:
            with self.subTest(edit):
                self.compile_old(text.replace(*edit), "moved/old.cpp")
                self.assertIn("baseline: 0 new, 0 gone", self.report(".", *gate).stdout)

    def test_baseline_shows_new_and_gone(self):
        self.compile_old((RELEASED / "old.cpp").read_text().replace(
            "if (!index[i]) throw Empty();", "if (index[i + 1] >= len) panic_bounds_check();"))
        gate = [".", "--baseline", RELEASED / "old.json"]
        self.assertRegex(self.report(*gate).stdout,
                         r"(?s)1 new, 1 gone\n\nNew:.*index\[i \+ 1\].*\nGone:.*throw Empty")
        self.assertIn("1 check is new", self.report(*gate, "--fail-on-new", status=3).stderr)
        self.report(*gate, "--fail-on-new", "--kind=throw")
        results = json.loads(self.report(*gate, "--format=sarif").stdout)["runs"][0]["results"]
        self.assertEqual([each["baselineState"] for each in results], ["new", "unchanged", "absent"])

    def test_a_second_check_like_the_first_is_new(self):
        self.report(self.compile(), "-o", "old.json")
        twin = SAMPLE[SAMPLE.index("int gather"):SAMPLE.index("unsigned long compact")]
        self.compile(content=(twin.replace("gather", "twin").join([SAMPLE, ""])).encode())
        checks = self.json(".", "--baseline=old.json")["checks"]
        self.assertEqual([check["function"] for check in checks if check["new"]], ["twin"])

    def test_baselines_as_tools_save_them(self):
        record = self.compile()
        good = self.report(record, "--format=json").stdout
        for content in (good.encode("utf-16"), good.replace("\n", "\r\n").encode("utf-8-sig"),
                        json.dumps(json.loads(good)).encode()):
            (self.root / "old").write_bytes(content)
            self.assertIn("0 new, 0 gone", self.report(record, "--baseline=old").stdout)
        for content, problem in [("", "the file is empty"), (good[:-9], "not a report in JSON"),
                                 ("[" * 10**6, "not a report: it is nested"), ("{}", "not a report"),
                                 (good.replace('"version": 1', '"version": 2'), "its version"),
                                 (good.replace(': "kept"', ': "Kept"'), "unknown status 'Kept'"),
                                 (good.replace('"status"', '"state"'), "a check lacks")]:
            with self.subTest(problem):
                (self.root / "old").write_text(content)
                self.assertIn(f"old: {problem}", self.report(record, "--baseline=old",
                                                             status=1).stderr)

    def test_demands(self):
        (self.root / "a.cpp").write_text((RELEASED / "old.cpp").read_text() + """
            template <typename T> struct Chain {
              T *next; unsigned size;
              T end(T at) const { while (at) { if (at >= size) __builtin_trap(); at = next[at]; }
                                  return at; }
            };
            static int twice(int x) { return 2 * x; }
            int outer(Chain<unsigned> c, int x) { return c.end(x) + twice(x); }
            int once(int x) { if (x > 9) __builtin_trap(); return x; }""")
        self.clang("-c", "a.cpp", SYMRANGE_RECORD="a.opt.yaml")
        for name, status in [("gather", 3), ("grid::gather", 3), ("grid::*", 3), ("Chain::end", 3),
                             ("outer", 3), ("_Z5outer5ChainIjEi", 3), ("sum", 0), ("compact", 0),
                             ("twice", 0), ("once", 0), ("ather", 1), ("grid", 1)]:
            with self.subTest(name):
                self.report(".", "--no-checks-in", name, status=status)
        self.assertIn("in Chain<unsigned int>::end(unsigned int) const, inlined into outer(",
                      self.report(".").stdout)
        (self.root / "list").write_bytes("# Hot\r\n sum \r\n\r\ngather # too\r\n".encode("utf-16"))
        done = self.report(".", "--no-checks-in=@list", "--kind=index", status=3)
        self.assertIn("named functions: 1 kept", done.stdout)
        self.assertRegex(done.stdout, r"a.cpp:10:\d+: in grid::gather")
        self.assertIn("no checks or is misspelt",
                      self.report(RELEASED / "old.opt.yaml", "--no-checks-in=ather").stderr)

    def test_sarif(self):
        self.compile_old(name="src/l'été 1.cpp")
        self.report(".", "-o", "checks.sarif")
        log = json.loads((self.root / "checks.sarif").read_text())
        self.assertEqual(log["version"], "2.1.0")
        results = log["runs"][0]["results"]
        self.assertEqual([(each["ruleId"], each["level"]) for each in results],
                         [("index", "warning"), ("throw", "note")])
        self.assertIn("index", [rule["id"] for rule in log["runs"][0]["tool"]["driver"]["rules"]])
        self.assertEqual(results[0]["locations"][0]["physicalLocation"], {
            "artifactLocation": {"uri": "src/l%27%C3%A9t%C3%A9%201.cpp", "uriBaseId": "%SRCROOT%"},
            "region": {"startLine": 10, "startColumn": self.json(".")["checks"][0]["column"]}})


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
seen.folded = texts(".remark details:not([open])");
seen.narrowed = [choose("kind", "index"), choose("kind", ""), choose("path", "-a.c"),
                 choose("path", "b.c a.c"), choose("path", "")];
seen.filtered = [choose("cause", "memory"), choose("cause", ""), choose("status", "removed"),
                 choose("search", "no such text")];
seen.loaded = document.images.length + performance.getEntriesByType("resource").length;
document.title = JSON.stringify(seen);
</script></body>"""


class Page(Build):
    def test_in_a_browser(self):
        page = self.root / "page.html"
        record = self.compile()
        record.write_text(re.sub(r"(CauseKind: +data\n(?:.*\n)*?  - Kind: +)\w+",
                                 r"\1index\n  - FullGuard: a < b", record.read_text()))
        self.report(record, "-o", page)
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
        self.assertEqual(seen["narrowed"], [["a.c:15:3"], seen["first"], [], *[seen["first"]] * 2])
        self.assertEqual(seen["folded"], ["the whole guarda < b"])
        self.assertEqual(seen["loaded"], 0)


unittest.main(argv=[sys.argv[0], *sys.argv[4:]])
