package io.bitcuts.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the container of configs/daemonset.yaml as a kubelet would, on an image's unpacked layers. */
final class DaemonSet {
    private static final String NODE_IP = "127.0.0.1";

    private final JsonNode configMap;
    private final JsonNode pod;
    private final JsonNode container;

    DaemonSet() throws IOException {
        try (MappingIterator<JsonNode> documents = new YAMLMapper()
                .readerFor(JsonNode.class)
                .readValues(Needs.projectFile("configs/daemonset.yaml").toFile())) {
            configMap = documents.next();
            pod = documents.next().requiredAt("/spec/template/spec");
            container = pod.requiredAt("/containers/0");
        }
    }

    /** {@code bundle} is what umoci unpacks. Each volume becomes a folder in {@code volumes}. */
    Child start(Netns node, Path bundle, Path volumes, String... moreFlags) throws IOException {
        List<Object> command = new ArrayList<>(List.of("bwrap", "--bind", bundle.resolve("rootfs"), "/"));
        command.addAll(
                List.of("--proc /proc --dev /dev --ro-bind /sys /sys --unshare-pid --as-pid-1 --clearenv".split(" ")));
        for (JsonNode variable :
                Json.MAPPER.readTree(bundle.resolve("config.json").toFile()).requiredAt("/process/env")) {
            command.add("--setenv");
            command.addAll(List.of(variable.asText().split("=", 2)));
        }
        command.addAll(List.of("--setenv", "BITCUTS_JAVA_OPTS", "-Dbitcuts.warmUpMs=200 -Dbitcuts.kernel=scalar"));
        command.addAll(List.of("--cap-drop", "ALL"));
        container
                .requiredAt("/securityContext/capabilities/add")
                .forEach(name -> command.addAll(List.of("--cap-add", "CAP_" + name.asText())));
        for (JsonNode mount : container.required("volumeMounts")) {
            Path folder = volume(volumes, mount.required("name").asText());
            command.addAll(List.of(
                    mount.path("readOnly").asBoolean() ? "--ro-bind" : "--bind",
                    folder,
                    mount.required("mountPath").asText()));
        }
        container.required("command").forEach(word -> command.add(word.asText().replace("$(NODE_IP)", NODE_IP)));
        command.addAll(List.of(moreFlags));
        return node.start(command.toArray());
    }

    private Path volume(Path volumes, String name) throws IOException {
        Path folder = Files.createDirectories(volumes.resolve(name));
        if (named(pod.required("volumes"), name).has("configMap")) {
            Path data = Files.createDirectory(folder.resolve("..data"));
            for (Map.Entry<String, JsonNode> file : configMap.required("data").properties()) {
                Files.writeString(data.resolve(file.getKey()), file.getValue().asText());
                Files.createSymbolicLink(folder.resolve(file.getKey()), Path.of("..data", file.getKey()));
            }
        }
        return folder;
    }

    /** Whether a probe such as {@code livenessProbe} succeeds now. */
    boolean passes(Netns node, String probe) {
        JsonNode get = container.required(probe).required("httpGet");
        int port = named(container.required("ports"), get.required("port").asText())
                .required("containerPort")
                .asInt();
        String url = "http://" + NODE_IP + ":" + port + get.required("path").asText();
        return node.run("curl", "-q", "-sf", "--noproxy", "*", url).status() == 0;
    }

    private static JsonNode named(JsonNode list, String name) {
        return list.valueStream()
                .filter(item -> item.required("name").asText().equals(name))
                .findAny()
                .orElseThrow();
    }
}
