package org.cloudct.cli;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDManager;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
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
