package dev.flypaper.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** Carries a value by Java serialization even where Spark is set to use Kryo, which cannot copy records or lambdas. */
@DefaultSerializer(JavaSerializer.class)
public final class JavaSerialized<T> implements Serializable {
    private final T content;

    public JavaSerialized(T content) {
        this.content = content;
    }

    public T open() {
        return content;
    }
}
