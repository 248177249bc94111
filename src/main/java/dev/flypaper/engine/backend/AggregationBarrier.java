package dev.flypaper.engine.backend;

import dev.flypaper.message.FitException;
import dev.flypaper.sample.Blocks;
import dev.flypaper.spark.SparkJobException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets several threads run plain, sequential fits on partitioned rows. A thread that asks for a pass waits until every
 * other has asked too, and one Spark job then answers them all.
 */
final class AggregationBarrier<S> {
    private final NumberedBlocks<S> rows;
    private final boolean latencyBound;

    /** How many requests the calling thread may have in one pass, if it starts threads of its own. */
    private final ThreadLocal<Integer> allowance;

    private final List<Request<S, ?>> requests = new ArrayList<>();
    private List<Object> answers = List.of();
    private int threads = 1;

    private long round;
    private @Nullable RuntimeException failure;

    /** One thread's pass. */
    record Request<S, R>(Blocks.Pass<S, R> pass, Blocks.Merge<R> merge) implements Serializable {
        /** A statistical failure is this request's answer, so that it costs neither the other requests nor the run. */
        Object over(S block) {
            try {
                return pass.over(block);
            } catch (FitException failure) {
                return failure;
            }
        }

        @SuppressWarnings("unchecked") // Both came from this request's pass.
        Object join(Object first, Object second) {
            if (first instanceof FitException || second instanceof FitException) {
                return first instanceof FitException ? first : second;
            }
            return merge.of((R) first, (R) second);
        }
    }

    /** Serves the thread that makes it, one request at a time. */
    AggregationBarrier(NumberedBlocks<S> rows) {
        this(rows, 1, false);
    }

    /** A pass carries at most so many requests. See {@link Blocks#isLatencyBound}. */
    AggregationBarrier(NumberedBlocks<S> rows, int mostRequests, boolean latencyBound) {
        this.rows = rows;
        this.latencyBound = latencyBound;
        allowance = ThreadLocal.withInitial(() -> mostRequests);
    }

    Blocks<S> blocks() {
        return new View<>(block -> block);
    }

    /**
     * Runs computations on threads that stand in for the caller, and returns their results in order. A statistical
     * failure is thrown once all have ended. Any other exception stops every thread at its next pass.
     */
    <R> List<R> concurrently(List<Supplier<R>> computations, int mostThreads) {
        int count = Math.min(computations.size(), Math.min(mostThreads, allowance.get()));
        if (count < 2) {
            return computations.stream().map(Supplier::get).toList();
        }
        int share = allowance.get() / count;
        AtomicReferenceArray<Supplier<R>> outcomes = new AtomicReferenceArray<>(computations.size());
        AtomicInteger next = new AtomicInteger();
        AtomicInteger running = new AtomicInteger(count);
        Runnable loop = () -> {
            allowance.set(share);
            try {
                for (int k = next.getAndIncrement(); k < computations.size(); k = next.getAndIncrement()) {
                    outcomes.set(k, outcome(computations.get(k)));
                }
                // The last to end hands its place back to the caller.
                if (running.decrementAndGet() > 0) {
                    countThreads(-1);
                }
            } catch (Throwable e) { // Otherwise the other threads would wait for this one for ever.
                fail(e);
            }
        };
        countThreads(count - 1);
        runThreads(loop, count);
        return IntStream.range(0, computations.size())
                .mapToObj(k -> outcomes.get(k).get())
                .toList();
    }

    private static <R> Supplier<R> outcome(Supplier<R> computation) {
        try {
            R result = computation.get();
            return () -> result;
        } catch (FitException failed) {
            return () -> {
                throw failed;
            };
        }
    }

    private void runThreads(Runnable loop, int count) {
        List<Thread> started = Stream.generate(() -> new Thread(loop, "flypaper-fit"))
                .limit(count)
                .toList();
        try {
            started.forEach(Thread::start);
        } catch (OutOfMemoryError noMoreThreads) {
            fail(noMoreThreads);
        }
        try {
            for (Thread thread : started) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            fail(e);
        }
        rethrow();
    }

    private synchronized void countThreads(int change) {
        threads += change;
        if (requests.size() == threads) {
            answerAll();
        }
    }

    private synchronized void fail(Throwable cause) {
        failure = failure == null ? SparkJobException.explain(cause) : failure;
        notifyAll();
    }

    private synchronized void rethrow() {
        if (failure != null) {
            throw failure;
        }
    }

    @SuppressWarnings("unchecked") // The answer at a request's place came from its pass.
    private synchronized <R> R ask(Request<S, R> request) {
        rethrow();
        int place = requests.size();
        long asked = round;
        requests.add(request);

        if (requests.size() == threads) {
            answerAll();
        }
        // The next round cannot end before this thread asks again, so the answers stay until it has read them.
        while (round == asked && failure == null) {
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                fail(e);
            }
        }
        rethrow();
        if (answers.get(place) instanceof FitException failed) {
            throw failed;
        }
        return (R) answers.get(place);
    }

    private void answerAll() {
        try {
            answers = OrderedAggregate.of(rows, List.copyOf(requests));
            requests.clear();

            round++;
            notifyAll();
        } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
            fail(e);
        }
    }

    private static <S, B, C> Blocks.Pass<S, C> compose(Blocks.Pass<S, B> first, Blocks.Pass<B, C> second) {
        return block -> second.over(first.over(block));
    }

    private final class View<B> implements Blocks<B> {
        private final Pass<S, B> view;

        View(Pass<S, B> view) {
            this.view = view;
        }

        @Override
        public <R> R reduce(Pass<B, R> pass, Merge<R> merge) {
            return ask(new Request<>(compose(view, pass), merge));
        }

        @Override
        public <C> Blocks<C> map(Pass<B, C> change) {
            return new View<>(compose(view, change));
        }

        @Override
        public boolean isLatencyBound() {
            return latencyBound;
        }

        @Override
        public int concurrency() {
            return allowance.get();
        }

        @Override
        public <R> List<R> concurrently(List<Supplier<R>> computations) {
            return AggregationBarrier.this.concurrently(computations, computations.size());
        }
    }
}
