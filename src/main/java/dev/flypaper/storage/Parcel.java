package dev.flypaper.storage;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.List;

/** Carries a value by Java serialization even where Spark is set to use Kryo, which cannot copy records or lambdas. */
@DefaultSerializer(JavaSerializer.class)
public final class Parcel<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final T content;

    public Parcel(T content) {
        this.content = content;
    }

    public static <T> List<T> openAll(List<Parcel<T>> parcels) {
        return parcels.stream().map(Parcel::open).toList();
    }

    public T open() {
        return content;
    }
}
