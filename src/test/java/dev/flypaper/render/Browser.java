package dev.flypaper.render;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Headless Chromium with one tab, driven over the DevTools protocol on loopback. */
final class Browser implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 120;

    /** Script errors, console messages and breaches of the security policy. */
    final List<String> complaints = new ArrayList<>();

    final List<String> requests = new ArrayList<>();

    private final BlockingQueue<String> inbox = new LinkedBlockingQueue<>();
    private final Process process;
    private WebSocket socket;
    private String session;
    private int calls;
    private boolean loaded;

    Browser(Path profile) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                executable(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile,
                "about:blank"));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        Path log = profile.resolve("chromium.log");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            connect(address(log));
        } catch (Exception e) {
            close();
            throw e;
        }
    }

    void open(Path page, int width) throws Exception {
        complaints.clear();
        requests.clear();
        loaded = false;
        call("Emulation.setEmulatedMedia", Map.of("media", ""));
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        call("Page.navigate", Map.of("url", page.toUri().toString()));
        while (!loaded) {
            receive();
        }
    }

    /** Runs the body of an async function in the page, and gives its result. */
    JsonNode evaluate(String body) throws Exception {
        JsonNode reply = call(
                "Runtime.evaluate",
                Map.of("expression", "(async () => {" + body + "})()", "awaitPromise", true, "returnByValue", true));
        if (reply.has("exceptionDetails")) {
            throw new IllegalStateException(reply.toString());
        }
        return reply.at("/result/value");
    }

    /** Lays the page out for printing on narrow paper. */
    void print() throws Exception {
        evaluate("dispatchEvent(new Event('beforeprint'));");
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 640, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        call("Emulation.setEmulatedMedia", Map.of("media", "print"));
    }

    void hover(double x, double y) throws Exception {
        call("Input.dispatchMouseEvent", Map.of("type", "mouseMoved", "x", x, "y", y));
    }

    @Override
    public void close() {
        List<ProcessHandle> family = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        family.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    private static String executable() {
        return Stream.of("chromium", "chromium-browser", "google-chrome")
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("This test needs chromium on PATH."))
                .toString();
    }

    private URI address(Path log) throws Exception {
        for (int tries = 0; tries < 10 * PATIENCE_SECONDS && process.isAlive(); tries++) {
            Matcher address = Pattern.compile("listening on (ws://\\S+)\\s").matcher(Files.readString(log));
            if (address.find()) {
                return URI.create(address.group(1));
            }
            Thread.sleep(100);
        }
        throw new IllegalStateException("Chromium did not start: " + Files.readString(log));
    }

    private void connect(URI address) throws Exception {
        StringBuilder message = new StringBuilder();
        WebSocket.Listener listener = new WebSocket.Listener() {
            @Override
            public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
                message.append(part);
                if (last) {
                    inbox.add(message.toString());
                    message.setLength(0);
                }
                return WebSocket.Listener.super.onText(from, part, last);
            }
        };
        socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(address, listener)
                .get();
        String tab = call("Target.createTarget", Map.of("url", "about:blank"))
                .get("targetId")
                .asText();
        session = call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
                .get("sessionId")
                .asText();
        for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
            call(domain + ".enable", Map.of());
        }
    }

    private JsonNode call(String method, Map<String, Object> parameters) throws Exception {
        Map<String, Object> request = new HashMap<>(Map.of("id", ++calls, "method", method, "params", parameters));
        if (session != null) {
            request.put("sessionId", session);
        }
        socket.sendText(new ObjectMapper().writeValueAsString(request), true).join();
        JsonNode reply = receive();
        while (reply.path("id").asInt() != calls) {
            reply = receive();
        }
        return Objects.requireNonNull(reply.get("result"), reply::toString);
    }

    private JsonNode receive() throws Exception {
        JsonNode message = new ObjectMapper()
                .readTree(Objects.requireNonNull(inbox.poll(PATIENCE_SECONDS, TimeUnit.SECONDS), "Chromium is silent"));
        switch (message.path("method").asText()) {
            case "Page.loadEventFired" -> loaded = true;
            case "Network.requestWillBeSent" ->
                requests.add(message.at("/params/request/url").asText());
            case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded" ->
                complaints.add(message.get("params").toString());
            default -> {}
        }
        return message;
    }
}
