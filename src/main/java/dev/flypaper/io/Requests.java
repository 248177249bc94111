package dev.flypaper.io;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes independent requests of a store side by side, since each spends nearly all its time waiting. */
public final class Requests {
    private static final int AT_ONCE = 16;

    private Requests() {}

    /** Returns when none is running. After a failure it begins no more, and throws that failure. */
    public static <T> void forEach(List<T> items, Consumer<T> request) {
        Queue<T> left = new ConcurrentLinkedQueue<>(items);
        Runnable worker = () -> {
            try {
                for (T item = left.poll(); item != null; item = left.poll()) {
                    request.accept(item);
                }
            } finally {
                left.clear();
            }
        };
        CompletableFuture<?>[] workers = Stream.generate(
                        () -> CompletableFuture.runAsync(worker, task -> new Thread(task, "flypaper-store").start()))
                .limit(Math.min(AT_ONCE, items.size()))
                .toArray(CompletableFuture[]::new);
        try {
            CompletableFuture.allOf(workers).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }
}
