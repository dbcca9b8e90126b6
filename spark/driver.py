"""Runs a firmgraph job on Spark: spark-submit driver.py [JOB.json]

firmgraph.mjs, beside this file or in the working folder, holds all the logic. One Node process conducts the job from
here, and asks for stages. In a stage Spark moves messages to their partitions, and pipes each through Node.
"""

import json
import re
import shlex
import subprocess
import sys
import tempfile
from functools import reduce
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

BUNDLE = "firmgraph.mjs"
MESSAGES = "address long, payload string"
REPORTS = "reports"
NODE_OPTIONS = ["--max-old-space-size=8192", "--max-semi-space-size=32"]
TABS = r"ROW FORMAT DELIMITED FIELDS TERMINATED BY '\t'"
FAILURE = re.compile(r"firmgraph-failure (\{.*\})")
NO_NODE = "Install Node 20 or later on {}, and put it on the path or name it with --conf spark.firmgraph.node=PATH."
# A row here is a hundred kilobytes of messages, and every stage has the partitions that it asks for.
SETTINGS = {
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.parquet.columnarReaderBatchSize": "32",
    "spark.sql.maxConcurrentOutputFileWriters": "64",
    "spark.sql.optimizer.plannedWrite.enabled": "false",
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
}
MESSAGE_OPTIONS = {
    "parquet.enable.dictionary": "false",
    "parquet.block.size": str(16 << 20),
    "parquet.page.size.row.check.min": "4",
    "parquet.page.size.row.check.max": "16",
    "compression": "snappy",
}


class Driver:
    """Its public methods are those of `Driver` in src/engine/spark/driver.ts."""

    def __init__(self, spark: SparkSession, bundle: Path, scratch: Path) -> None:
        self._spark = spark
        self._scratch = scratch
        self._jvm: Any = spark.sparkContext._jvm
        self._hadoop = spark._jsparkSession.sessionState().newHadoopConf()
        self._buckets: dict[int, Any] = {}
        self.node = spark.conf.get("spark.firmgraph.node", None) or "node"
        for name, value in SETTINGS.items():
            spark.conf.set(name, value)
        spark.sparkContext.addFile(str(bundle))

    def settings(self) -> dict[str, int]:
        return {
            "parallelism": self._spark.sparkContext.defaultParallelism,
            "splitBytes": self._spark._jsparkSession.sessionState().conf().filesMaxPartitionBytes(),
        }

    def list(self, pattern: str) -> Any:
        system, path = self._locate(pattern)
        matches = [system.getFileStatus(path)] if system.exists(path) else system.globStatus(path) or []
        return [{"path": match.getPath().toString(), "files": self._files(system, match, "")} for match in matches]

    def share(self, name: str, text: str) -> None:
        (self._scratch / name).write_text(text, encoding="utf-8")
        self._spark.sparkContext.addFile(str(self._scratch / name))

    def run(self, step: str, setup: str, given: str, output: str, files: Any = None, **routing: Any) -> dict[str, Any]:
        self._spark.sparkContext.setJobDescription(Path(output).name)
        (self._lines(files) if files else self._messages(**routing)).createOrReplaceTempView("firmgraph_input")
        command = shlex.join([self.node, *NODE_OPTIONS, BUNDLE, "step", step, setup, given])
        quoted = command.replace("\\", "\\\\").replace("'", "\\'")
        sent = self._spark.sql(
            f"""SELECT TRANSFORM (channel, address, payload) {TABS} USING '{quoted}'
                AS (channel string, address long, payload string) {TABS} FROM firmgraph_input"""
        )
        sent.write.options(**MESSAGE_OPTIONS).partitionBy("channel").parquet(output)
        system, path = self._locate(output)
        names = [status.getPath().getName() for status in system.listStatus(path)]
        channels = [name.removeprefix("channel=") for name in names if name.startswith("channel=")]
        reports = self._read([f"{output}/channel={REPORTS}"]).collect() if REPORTS in channels else []
        return {"channels": channels, "reports": [row.payload for row in reports]}

    def table(self, columns: Any, folders: Any, whole: Any, by: Any, output: str, numbers: Any = ()) -> None:
        self._spark.sparkContext.setJobDescription(f"write-{Path(output).name}")
        cells = self._read(folders).select(F.explode(F.from_json("payload", "array<array<string>>")).alias("cells"))
        kinds = ["string" if name not in numbers else "long" if name in whole else "double" for name in columns]
        rows = cells.select([cells.cells[at].cast(kinds[at]).alias(name) for at, name in enumerate(columns)])
        (rows.sortWithinPartitions(by).write.partitionBy(by) if by else rows.write).parquet(output)

    def exists(self, path: str) -> bool:
        system, located = self._locate(path)
        return bool(system.exists(located))

    def read(self, path: str) -> Any:
        if not self.exists(path):
            return None
        system, located = self._locate(path)
        stream = system.open(located)
        try:
            return bytes(self._jvm.org.apache.commons.io.IOUtils.toByteArray(stream)).decode("utf-8", "replace")
        finally:
            stream.close()

    def write(self, path: str, text: str) -> None:
        system, located = self._locate(path)
        stream = system.create(located)
        stream.write(bytearray(text, "utf-8"))
        stream.close()

    def move(self, path: str, to: str) -> None:
        system, target = self._locate(to)
        system.mkdirs(target.getParent())
        if not system.rename(self._locate(path)[1], target):
            raise OSError(f"{path} could not be renamed to {to}")

    def remove(self, path: str) -> None:
        system, located = self._locate(path)
        system.delete(located, True)

    def note(self, step: str) -> None:
        print(f"firmgraph: {step}", file=sys.stderr, flush=True)

    def _locate(self, path: str) -> tuple[Any, Any]:
        located = self._jvm.org.apache.hadoop.fs.Path(path)
        return located.getFileSystem(self._hadoop), located

    def _files(self, system: Any, status: Any, inner: str, depth: int = 0) -> Any:
        """A folder's own files, and those of the folders in it that Spark wrote. Any other folder is `name/`."""
        path = status.getPath()
        if not status.isDirectory():
            codecs = self._jvm.org.apache.hadoop.io.compress.CompressionCodecFactory(self._hadoop)
            is_packed = codecs.getCodec(path) is not None
            return [{"uri": path.toUri().toString(), "inner": inner, "size": status.getLen(), "isPacked": is_packed}]
        children = {child.getPath().getName(): child for child in system.listStatus(path)}
        has_parts = depth == 1 and any(re.match(r"part[-_.]|[^=]+=", name) for name in children)
        if depth and not has_parts and "=" not in path.getName():
            return [{"uri": "", "inner": f"{inner}/", "size": 0, "isPacked": False}]
        within = f"{inner}/" if inner else ""
        return [
            file for name, child in children.items() for file in self._files(system, child, within + name, depth + 1)
        ]

    def _lines(self, uris: Any) -> DataFrame:
        reader = self._spark.read.options(lineSep="\n", recursiveFileLookup="true")
        return reader.text([literal(unquote(uri)) for uri in uris]).select(
            F.col("_metadata.file_path").alias("channel"),
            F.col("_metadata.file_block_start").alias("address"),
            F.hex("value").alias("payload"),
        )

    def _read(self, folders: Any) -> DataFrame:
        if not folders:
            return self._spark.sql("SELECT 0L AS address, '' AS payload LIMIT 0")
        reader = self._spark.read.schema(MESSAGES).option("recursiveFileLookup", "true")
        return reader.parquet(*map(literal, folders))

    def _messages(self, tasks: int, inputs: Any, routes: Any = None) -> DataFrame:
        """Every task gets one empty line too, so that it runs though it has no message."""
        parts = [self._spark.range(0, tasks, 1, 1).selectExpr("'' AS channel", "id AS task", "'' AS payload")]
        for each in filter(lambda each: each["folders"], inputs):
            sent = self._read(each["folders"])
            if routes is None:
                sent = sent.withColumn("task", F.col("address") % tasks)
            else:
                pairs = F.explode(F.from_json(F.lit(json.dumps(routes)), "array<array<long>>")).alias("pair")
                table = self._spark.range(0, 1, 1, 1).select(pairs).selectExpr("pair[0] AS address", "pair[1] AS task")
                sent = sent.join(F.broadcast(table), "address")
            parts.append(sent.select(F.lit(each["channel"]).alias("channel"), "task", "payload"))
        bucket = F.from_json(F.lit(json.dumps(self._buckets_for(tasks))), "array<long>")[F.col("task").cast("int")]
        spread = reduce(DataFrame.union, parts).repartition(tasks, bucket)
        return spread.select("channel", F.col("task").alias("address"), "payload")

    def _buckets_for(self, tasks: int) -> Any:
        """For each partition, a number that Spark's hash puts there."""
        if tasks not in self._buckets:
            tried = self._spark.range(0, 50 * tasks, 1, 1).selectExpr("id", f"pmod(hash(id), {tasks}) AS task")
            found = {row.task: row.id for row in tried.collect()}
            self._buckets[tasks] = [found[task] for task in range(tasks)]
        return self._buckets[tasks]


def literal(path: str) -> str:
    """Spark takes every path that it reads for a pattern."""
    return re.sub(r"([\\*?\[\]{}])", r"\\\1", path)


def explain(error: Exception) -> dict[str, str]:
    text = str(error)
    if found := FAILURE.search(text):
        return dict(json.loads(found[1]))
    if "exited with status 127" in text:
        return {"code": "ENDPOINT", "message": "An executor has no Node. " + NO_NODE.format("every worker")}
    lines = [line.strip()[:500] for line in text.splitlines() if line.strip() and not line.startswith("\t")]
    return {"code": "ENDPOINT", "message": "The job failed: " + "\n".join(list(dict.fromkeys(lines))[:12])}


def serve(driver: Driver, bundle: Path, job: Path) -> dict[str, Any]:
    """Answers the conductor's calls, and returns its last word."""
    try:
        command = [driver.node, str(bundle), "conduct", str(job)]
        conductor = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")
    except FileNotFoundError:
        return {"error": {"code": "ENDPOINT", "message": "The driver has no Node. " + NO_NODE.format("its machine")}}
    outcome = {"error": {"code": "ENDPOINT", "message": "Node stopped before the job was done. Its message is above."}}
    assert conductor.stdin and conductor.stdout
    with conductor:
        for line in conductor.stdout:
            asked = json.loads(line)
            reply: dict[str, Any] = {}
            try:
                if asked["call"] == "finish":
                    outcome = asked["request"]
                else:
                    reply = {"value": getattr(driver, asked["call"])(**asked["request"])}
            except Exception as error:  # noqa: BLE001 (the conductor cleans up after any failure)
                reply = {"failure": explain(error)}
            print(json.dumps(reply), file=conductor.stdin, flush=True)
    return outcome


def beside(name: str) -> Path:
    """In cluster mode, the files that were given with --files are in the working folder."""
    own = Path(__file__).resolve().parent / name
    return own if own.exists() else Path(name).resolve()


def quieten(spark: SparkSession) -> None:
    """The scheduler's warnings stay, since only they say that a job waits for resources or has lost a worker."""
    spark.sparkContext.setLogLevel("FATAL")
    jvm: Any = spark.sparkContext._jvm
    log4j = jvm.org.apache.logging.log4j
    for scheduler in ("TaskSchedulerImpl", "cluster"):
        log4j.core.config.Configurator.setLevel(f"org.apache.spark.scheduler.{scheduler}", log4j.Level.WARN)


def main() -> int:
    spark = SparkSession.builder.appName("firmgraph").getOrCreate()
    if not spark.conf.get("spark.log.level", None):
        quieten(spark)
    with tempfile.TemporaryDirectory(prefix="firmgraph-driver-") as scratch:
        job = Path(sys.argv[1]) if len(sys.argv) > 1 else beside("job.json")
        outcome = serve(Driver(spark, beside(BUNDLE), Path(scratch)), beside(BUNDLE), job)
        spark.stop()
    print(f"firmgraph-outcome {json.dumps(outcome)}", flush=True)
    return 1 if "error" in outcome else 0


if __name__ == "__main__":
    sys.exit(main())
