package dev.flypaper.spark;

import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.JavaSerializer;
import scala.Tuple2;

/** Moves large elements between partitions, with few of them in memory at a time. */
public final class Shuffles {
    private Shuffles() {}

    /** Sends each element to the partition that a function names. They arrive there in no fixed order. */
    public static <T> JavaRDD<T> partitionBy(
            JavaRDD<T> elements, int partitions, SparkTaskRunner.Task<T, Integer> target) {
        JavaPairRDD<Integer, T> keyed = elements.mapToPair(element -> new Tuple2<>(target.run(element), element));
        // By default, each of Java's object streams keeps the last hundred objects alive.
        JavaSerializer forgetful =
                new JavaSerializer(new SparkConf(false).set("spark.serializer.objectStreamReset", "1"));
        ShuffledRDD<Integer, T, T> shuffled = new ShuffledRDD<>(
                keyed.rdd(), new HashPartitioner(partitions), keyed.kClassTag(), keyed.vClassTag(), keyed.vClassTag());
        return shuffled.setSerializer(forgetful).toJavaRDD().map(Tuple2::_2);
    }
}
