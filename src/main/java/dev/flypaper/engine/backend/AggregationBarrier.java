package dev.flypaper.engine.backend;

import dev.flypaper.message.FitException;
import dev.flypaper.sample.Blocks;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.SparkJobException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Lets several threads run plain, sequential fits on partitioned rows. A thread that asks for a pass waits until every
 * other has asked too, and one {@code treeAggregate} then answers them all.
 */
final class AggregationBarrier<S> {
    private final JavaRDD<JavaSerialized<S>> rows;
    private final List<Request<S, ?>> requests = new ArrayList<>();
    private List<Object> answers = List.of();
    private int threads;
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

    AggregationBarrier(JavaRDD<JavaSerialized<S>> rows, int threads) {
        this.rows = rows;
        this.threads = threads;
    }

    Blocks<S> blocks() {
        return new View<>(block -> block);
    }

    /** Runs the same loop on each of the threads, and waits for all. */
    void share(Runnable loop) {
        List<Thread> started = Stream.generate(() -> new Thread(() -> work(loop), "flypaper-fit"))
                .limit(threads)
                .toList();
        started.forEach(Thread::start);
        try {
            for (Thread thread : started) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            fail(e);
        }
        synchronized (this) {
            rethrow();
        }
    }

    private void work(Runnable loop) {
        try {
            loop.run();
            leave();
        } catch (Throwable e) { // Otherwise the other threads would wait for this one for ever.

            fail(e);
        }
    }

    private synchronized void leave() {
        threads--;
        if (threads > 0 && requests.size() == threads) {
            answerAll();
        }
    }

    private synchronized void fail(Throwable cause) {
        failure = failure == null ? SparkJobException.explain(cause) : failure;
        notifyAll();
    }

    private void rethrow() {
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
    }
}
