"""The client that openapi-python-client generates, against the service."""

import io
import json
import unittest
import zipfile
from uuid import UUID

from generated import Client, models
from generated.api.designs import evaluate, get_accuracy, get_design, get_file, list_parameters, list_presets
from generated.api.jobs import (
    delete_job,
    get_job,
    get_results,
    get_results_csv,
    list_jobs,
    start_search,
    start_sweep,
)
from generated.api.rom_files import check_rom, convert_rom
from generated.types import File

from service import serve


class GeneratedClient(unittest.TestCase):
    def setUp(self):
        self.service = self.enterContext(serve())
        self.client = self.enterContext(
            Client(self.service.url, raise_on_unexpected_status=True, httpx_args={"trust_env": False})
        )

    def call(self, operation, *arguments, **named):
        return operation.sync(*arguments, client=self.client, **named)

    def download(self, name):
        return self.call(
            get_file, models.GetFileName(name), preset=models.GetFilePreset("mlt-b")
        ).payload.read()

    def test_downloads_keep_every_byte(self):
        for name in ["rom.bin", "rom.mif", "bundle.zip"]:
            self.assertEqual(self.download(name), self.service.fetch(f"/v1/files/{name}?preset=mlt-b"))
        self.assertIsNone(zipfile.ZipFile(io.BytesIO(self.download("bundle.zip"))).testzip())

    def test_a_batch_is_evaluated(self):
        batch, preset = models.Batch(inputs=[4, "0x3E800000", "0"]), models.EvaluatePreset("f32-correct")
        answer = self.call(evaluate, body=batch, preset=preset, trace=True)
        self.assertEqual([result.value for result in answer.results], [0.5, 2, "inf"])
        self.assertEqual(answer.results[0].trace.significand, "0x1000000")

    def test_a_batch_that_misses_its_requirement_has_its_summary(self):
        batch, preset = models.Batch(inputs=[1e-9, 3]), models.EvaluatePreset("f16-correct")
        problem = self.call(evaluate, body=batch, preset=preset, require="12bits")
        self.assertEqual((problem.status, problem.report.summary.max_relative_error), (422, "inf"))

    def test_a_file_is_checked_and_converted(self):
        def upload():
            return File(io.BytesIO(self.download("rom.mif")), "rom.mif")

        form = models.CheckRomFilesBody(file=upload())
        self.assertTrue(self.call(check_rom, body=form, preset=models.CheckRomPreset("mlt-b")).matches)
        converted = self.call(convert_rom, body=upload(), to=models.ConvertRomTo("bin"))
        self.assertEqual(converted.payload.read(), self.download("rom.bin"))

    def test_a_sweep_and_a_search_run(self):
        grid = models.Grid(
            preset=models.GridPresetType0("f16-faithful"), integer_bit=[False, True], guard_bits=[1, 2, 3]
        )
        sweep = self.call(start_sweep, body=models.SweepRequest(grid=grid))
        body = {"design": {"format": "bf16", "iterations": 0}, "target": "faithful"}
        search = self.call(start_search, body=models.SearchRequest.from_dict(body))
        for job in [sweep, search]:
            self.assertEqual(self.call(get_job, UUID(job.id), wait=300).state, "succeeded")
        self.assertEqual(sweep.request.grid["guard_bits"], [1, 2, 3])
        rows = self.call(get_results, UUID(sweep.id)).results
        self.assertEqual([row.design.guard_bits for row in rows], [1, 2, 3, 1, 2, 3])
        self.assertEqual(self.call(get_results_csv, UUID(sweep.id)).count("\n"), 7)
        self.assertTrue(all(row.accuracy.faithful for row in self.call(get_results, UUID(search.id)).results))
        self.call(delete_job, UUID(sweep.id))
        self.assertEqual([job.request.to_dict() for job in self.call(list_jobs).jobs], [body])

    def test_a_problem_has_its_report(self):
        preset, require = models.GetAccuracyPreset("f16-faithful"), "correct"
        problem = self.call(get_accuracy, preset=preset, require=require)
        self.assertEqual((problem.code, problem.report.faithful), ("requirement_not_met", True))

    def test_answers_with_values_of_a_later_version_still_read(self):
        answers = [
            self.call(list_presets),
            self.call(list_parameters),
            self.call(get_design, preset=models.GetDesignPreset("mlt-b")),
            self.call(get_accuracy, preset=models.GetAccuracyPreset("mlt-b")),
            self.call(get_design),
            self.call(start_sweep, body=models.SweepRequest.from_dict({"grid": {"preset": "mlt-b"}})),
        ]
        for answer in answers:
            text = json.dumps(answer.to_dict())
            for value in ["f32", "linear", "exhaustive", "[1,4)", "choice", "missing_parameter", "sweep"]:
                text = text.replace(f'"{value}"', '"later"')
            self.assertIn('"later"', text)
            self.assertEqual(type(answer).from_dict(json.loads(text)).to_dict(), json.loads(text))
