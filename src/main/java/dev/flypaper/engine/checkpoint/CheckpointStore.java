package dev.flypaper.engine.checkpoint;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.flypaper.io.Folder;
import dev.flypaper.message.StorageException;
import dev.flypaper.model.Estimate;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The subfolder that holds a run's checkpoints. It travels to executors. */
public record CheckpointStore(Folder folder, String path) implements Serializable {
    /** The driver writes this file. An executor that cannot see it has a disk of its own at that path. */
    private static final String MARKER = "shared";

    private static final String PROVENANCE = "specifications.json";

    /** By specification. There is none if the first release wrote the store, or if a crash tore the file. */
    public Map<String, Provenance> readProvenance() {
        String name = path + "/" + PROVENANCE;
        try {
            return folder.isFile(name)
                    ? new ObjectMapper().readValue(folder.read(name), new TypeReference<Map<String, Provenance>>() {})
                    : Map.of();
        } catch (IOException torn) {
            return Map.of();
        }
    }

    public void writeProvenance(Map<String, Provenance> all) {
        String name = path + "/" + PROVENANCE;
        folder.write(name + ".new", out -> out.write(new ObjectMapper().writeValueAsBytes(all)));
        folder.move(name + ".new", name);
    }

    List<CheckpointFile> list() {
        return folder.list(path).stream()
                .flatMap(name -> CheckpointFile.parse(name).stream())
                .toList();
    }

    void delete(CheckpointFile file) {
        folder.delete(path + "/" + file.name());
    }

    void open() {
        folder.write(path + "/" + MARKER, out -> {});
    }

    public CheckpointFile save(String key, int from, List<Estimate> estimates) {
        if (folder.isLocal() && !folder.exists(path + "/" + MARKER)) {
            throw new StorageException(
                    "An executor cannot see the output folder " + folder.location()
                            + ". On a cluster it must be on storage"
                            + " that every machine shares, such as HDFS, S3 or NFS.",
                    new FileNotFoundException(path));
        }
        CheckpointFile file = new CheckpointFile(
                key, from, from + estimates.size(), UUID.randomUUID().toString().substring(0, 8));
        folder.write(path + "/" + file.name(), out -> CheckpointFile.encode(estimates, out));
        return file;
    }

    /** Why a file cannot be used, or nothing. It throws if the store is out of reach, which says nothing of the file. */
    String fault(CheckpointFile file) {
        try {
            return CheckpointFile.isWhole(read(file)) ? "" : file.name() + " is cut short or damaged";
        } catch (StorageException e) {
            if (e.isOutage()) {
                throw e;
            }
            return String.valueOf(e.getMessage());
        }
    }

    byte[] read(CheckpointFile file) {
        return folder.read(path + "/" + file.name());
    }
}
