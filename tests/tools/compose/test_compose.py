"""No compose file publishes the port beyond this machine without a token."""

import os
import subprocess
import unittest
from pathlib import Path
from urllib.error import HTTPError

import yaml

from service import serve

DOCKER = Path(__file__).parents[3] / "docker"


def resolve(name, **variables):
    """The service's settings, once the file's variables are resolved."""
    command = ["podman-compose", "--dry-run", "--file", DOCKER / name, "config"]
    environment = {"PATH": os.environ["PATH"]} | variables
    run = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    return yaml.safe_load(run.stdout)["services"]["rsqrt-lut"]


def start(settings):
    variables = [f"{name}={value}" for name, value in settings["environment"].items() if value is not None]
    return serve(under=["env", *variables])


class Compose(unittest.TestCase):
    def status(self, service, headers):
        try:
            with service.open("/metrics", headers=headers) as answer:
                return answer.status
        except HTTPError as error:
            return error.code

    def test_the_local_file_answers_to_its_own_name_and_to_those_that_are_added(self):
        for variables, added in [({}, 403), ({"RSQRT_ALLOW_HOST": "eda.example"}, 200)]:
            settings = resolve("compose.yaml", **variables)
            self.assertEqual(settings["ports"], ["127.0.0.1:8080:8080"])
            with start(settings) as service:
                hosts = ["rsqrt-lut:8080", "eda.example", "other.example"]
                self.assertEqual([self.status(service, {"Host": host}) for host in hosts], [200, added, 403])

    def test_the_public_file_fails_without_a_token(self):
        for variables in [{}, {"RSQRT_TOKEN": ""}]:
            with self.assertRaises(subprocess.CalledProcessError) as failure:
                resolve("compose.public.yaml", **variables)
            self.assertIn("RSQRT_TOKEN", failure.exception.stderr)

    def test_the_public_file_asks_every_client_for_its_token(self):
        settings = resolve("compose.public.yaml", RSQRT_TOKEN="for-this-test")
        self.assertEqual(settings["ports"], ["8080:8080"])
        self.assertEqual(settings["environment"], {"RSQRT_TOKEN": "for-this-test"})
        self.assertEqual(settings["extends"], resolve("compose.yaml")["extends"])
        with start(settings) as service:
            self.assertEqual(self.status(service, {}), 401)
            self.assertEqual(self.status(service, {"Authorization": "Bearer for-this-test"}), 200)
