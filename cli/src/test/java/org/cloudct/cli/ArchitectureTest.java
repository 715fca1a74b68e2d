package org.cloudct.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDManager;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cloudct");

  @ParameterizedTest
  @CsvSource({
    "core, org.cloudct.proto org.cloudct.simulator org.cloudct.models org.cloudct.operators"
        + " org.cloudct.jobs org.cloudct.cli org.apache.flink org.apache.kafka ai.djl",
    "simulator, org.cloudct.proto org.cloudct.models org.cloudct.operators org.cloudct.jobs"
        + " org.cloudct.cli org.apache.flink ai.djl",
    "models, org.cloudct.proto org.cloudct.operators org.cloudct.jobs org.cloudct.cli"
        + " org.apache.flink",
    "client, org.cloudct.core org.cloudct.simulator org.cloudct.models org.cloudct.operators"
        + " org.cloudct.jobs org.cloudct.cli org.apache.flink ai.djl org.slf4j com.fasterxml",
    "ingest, org.cloudct.jobs org.cloudct.cli org.apache.flink ai.djl",
    "doctor, org.cloudct.cli",
    "receiver, org.cloudct.models org.apache.flink ai.djl",
    "errors, org.cloudct.core org.cloudct.client org.cloudct.proto org.apache com.google",
    "exchange, org.cloudct.proto org.cloudct.operators org.cloudct.cli",
    "terrain, org.cloudct.proto org.cloudct.operators org.cloudct.cli",
    "nowcast, org.cloudct.proto org.cloudct.operators org.cloudct.cli",
    "cli.archive, org.cloudct.cli.commands org.cloudct.models org.apache.flink",
    "onboard, org.cloudct.core org.cloudct.proto org.cloudct.client org.cloudct.models org.apache"
        + " com.google ai.djl",
    "telemetry, org.cloudct.proto org.cloudct.operators org.cloudct.ingest org.cloudct.cli",
    "cli.trials, org.cloudct.cli.commands",
    "viewer, org.cloudct.proto org.cloudct.simulator org.cloudct.models org.cloudct.operators"
        + " org.cloudct.jobs org.cloudct.cli",
    "models.inference, org.cloudct.simulator",
    "models.network, org.cloudct.simulator",
    "operators, org.orekit org.cloudct.jobs org.cloudct.cli org.apache.kafka ai.djl",
    "jobs, org.cloudct.cli org.cloudct.simulator ai.djl"
  })
  void dependenciesPointOneWay(String part, String forbidden) {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage("org.cloudct." + part + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage((forbidden.replace(" ", ".. ") + "..").split(" "))
        .check(CLASSES);
  }

  /** Returns the module and the package of a class, or of the one that it is nested in. */
  private static String room(JavaClass type) {
    return type.getSource()
            .orElseThrow()
            .getUri()
            .toString()
            .replaceFirst("^(.*/([\\w-]+)/target/)?.*", "$2")
        + ":"
        + type.getPackageName().replaceFirst("^org.cloudct.", "");
  }

  private static JavaClass outermost(JavaClass type) {
    return type.getEnclosingClass().map(ArchitectureTest::outermost).orElse(type);
  }

  /** Classes of one package may need each other. */
  @Test
  void noCircleOfClassesCrossesPackages() {
    Map<JavaClass, Set<JavaClass>> uses = new HashMap<>();
    CLASSES.stream()
        .filter(type -> !type.getPackageName().startsWith("org.cloudct.proto"))
        .forEach(
            type ->
                type.getDirectDependenciesFromSelf().stream()
                    .map(
                        dependency -> outermost(dependency.getTargetClass().getBaseComponentType()))
                    .filter(target -> CLASSES.contain(target.getName()))
                    .forEach(uses.computeIfAbsent(outermost(type), any -> new HashSet<>())::add));
    Set<String> circles = new TreeSet<>();
    uses.forEach(
        (type, targets) ->
            targets.stream()
                .filter(target -> !room(target).equals(room(type)) && reaches(uses, target, type))
                .forEach(
                    target -> circles.add(type.getSimpleName() + ">" + target.getSimpleName())));
    assertThat(circles).isEmpty();
  }

  private static boolean reaches(
      Map<JavaClass, Set<JavaClass>> uses, JavaClass from, JavaClass to) {
    Set<JavaClass> seen = new HashSet<>(Set.of(from));
    for (Deque<JavaClass> next = new ArrayDeque<>(seen); !next.isEmpty(); ) {
      uses.getOrDefault(next.pop(), Set.of()).stream().filter(seen::add).forEach(next::add);
    }
    return seen.contains(to);
  }

  @Test
  void onlyTheOwnersOfTheEnginesStartThem() {
    ArchRuleDefinition.noClasses()
        .that()
        .haveNameNotMatching(".*\\.Engines")
        .should()
        .callMethod(Engine.class, "getEngine", String.class)
        .orShould()
        .callMethod(Engine.class, "getInstance")
        .orShould()
        .callMethod(NDManager.class, "newBaseManager")
        .check(CLASSES);
  }
}
