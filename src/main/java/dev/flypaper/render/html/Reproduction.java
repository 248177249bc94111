package dev.flypaper.render.html;

import static dev.flypaper.render.NumberFormats.decimals;
import static dev.flypaper.render.NumberFormats.message;

import dev.flypaper.model.Settings;
import dev.flypaper.render.NumberFormats;
import dev.flypaper.results.RunRecord;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** How to get the same numbers again, from run.json. */
final class Reproduction {
    private static final int LONGEST_JOB = 50_000;
    private static final int LONGEST_COMMAND = 5_000;

    private Reproduction() {}

    static Html of(RunRecord record) {
        Settings run = record.json();
        Html html = new Html().element("h2", "How to reproduce");
        String file = run.optionalText("job_file").orElse("");
        String command = "bin/flypaper run " + quoted(file.isEmpty() ? "job.conf" : file)
                + run.texts("overrides").stream()
                        .map(override -> " --set " + quoted(override))
                        .collect(Collectors.joining());
        html.element("pre", NumberFormats.clip(command, LONGEST_COMMAND))
                .aside((file.isEmpty() ? "This job had no file: save the resolved job below as job.conf. " : "")
                        + "The same data and seed give the same resamples, on any number of machines.");
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Data", run.block("job").block("data").optionalText("path").orElse(""));
        facts.put("Data fingerprint", value(run, "data_fingerprint"));
        facts.put("Seed", value(run, "seed"));
        facts.put("Versions", listed(run.block("versions")));
        facts.put("Kernel", value(run, "kernel"));
        facts.put("BLAS", value(run, "blas"));
        facts.put("Spark master", value(run, "master"));
        facts.put("Mode", value(run, "mode"));
        facts.put("Finished", value(run, "finished").replaceFirst("T([\\d:]+)(\\.\\d+)?Z", " $1 UTC"));
        facts.put("Seconds", listed(run.block("timings_seconds")));
        html.open("dl");
        facts.forEach((name, fact) -> {
            if (!fact.isEmpty()) {
                html.element("dt", name).element("dd", message(fact));
            }
        });
        String job = RunRecord.render(record.job()).strip();
        String about = job.length() > LONGEST_JOB
                ? "It is cut short here. run.json has all of it."
                : "The file resolved-job.conf, beside this report, holds the same job and is ready to run.";
        return html.close("dl")
                .folded(
                        "The resolved job",
                        new Html().aside(about).element("pre", NumberFormats.clip(job, LONGEST_JOB)))
                .aside("Charts by Apache ECharts, © The Apache Software Foundation, under the Apache License 2.0.");
    }

    private static String value(Settings run, String key) {
        return String.valueOf(run.values().getOrDefault(key, ""));
    }

    private static String listed(Settings block) {
        return block.values().entrySet().stream()
                .map(entry -> entry.getKey() + " "
                        + (entry.getValue() instanceof Double time ? decimals(time, 1) : entry.getValue()))
                .collect(Collectors.joining(", "));
    }

    /** As one word for a POSIX shell. */
    private static String quoted(String word) {
        return word.matches("[\\w./:=,@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
