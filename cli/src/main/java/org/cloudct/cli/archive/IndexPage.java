package org.cloudct.cli.archive;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.Edition;

/**
 * The static page that lists an archive's latest acquisitions. It reloads itself and runs no
 * script.
 */
final class IndexPage {
  static final int MOST_LISTED = 200;
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width">
      <meta http-equiv="refresh" content="15">
      <title>CloudCT archive</title>
      <style>
      body { font: 15px/1.4 system-ui, sans-serif; max-width: 1200px; margin: 2em auto; padding: 0 1em; color: #222 }
      article { border-top: 1px solid #ccc; padding-bottom: 1em }
      h2 { margin-bottom: 0.2em; overflow-wrap: anywhere }
      img { max-width: 100% }
      .warning { color: #a00 }
      </style>
      <h1>CloudCT archive</h1>
      """;

  private IndexPage() {}

  static String of(
      List<AcquisitionSummary> summaries, Function<String, List<ForecastShelf.Listing>> forecasts) {
    return HEAD
        + (summaries.size() < MOST_LISTED
            ? ""
            : "<p>The latest " + MOST_LISTED + " acquisitions are listed.</p>\n")
        + summaries.stream()
            .sorted(Comparator.comparingLong(summary -> -summary.getEdition().getCaptureTimeNs()))
            .map(
                summary -> entry(summary, forecasts.apply(summary.getEdition().getAcquisitionId())))
            .collect(Collectors.joining());
  }

  private static String entry(AcquisitionSummary summary, List<ForecastShelf.Listing> forecasts) {
    Edition edition = summary.getEdition();
    String id = escape(edition.getAcquisitionId());
    String heading =
        "<article>\n<h2>"
            + id
            + "</h2>\n<p>"
            + Geometries.instant(edition.getCaptureTimeNs()).truncatedTo(ChronoUnit.SECONDS);
    if (!summary.getRefusal().isEmpty()) {
      return heading
          + ". <span class=\"warning\">No product: "
          + escape(summary.getRefusal())
          + ".</span></p>\n</article>\n";
    }
    String link = link(ArchiveName.of(edition.getAcquisitionId()));
    return heading
        + String.format(
            Locale.ROOT,
            ", revision %d, %d of %d views, %.1f km&sup2;. <span%s>Latency %.1f s of a budget of"
                + " %.1f s.</span> <a href=\"%s.zarr/\">Zarr</a></p>%n",
            edition.getRevision(),
            edition.getSatellitesUsedCount(),
            summary.getSatellitesExpected(),
            summary.getAreaKm2(),
            summary.getBudgetMet() ? "" : " class=\"warning\"",
            summary.getLatencySeconds(),
            summary.getBudgetSeconds(),
            link)
        + Tiles.decode(summary.getFlagsList()).stream()
            .map(
                flag ->
                    "<p class=\"warning\">"
                        + QualityFlag.describe(List.of(flag))
                        + ": "
                        + flag.meaning()
                        + ".</p>\n")
            .collect(Collectors.joining())
        + "<img loading=\"lazy\" src=\""
        + link
        + ".png\" alt=\"A view, extinction and uncertainty of "
        + id
        + "\">\n"
        + forecasts.stream()
            .map(
                forecast ->
                    forecast(
                        ForecastShelf.FOLDER + "/" + link + "/" + link(forecast.name()),
                        escape(forecast.summary())))
            .collect(Collectors.joining())
        + "</article>\n";
  }

  private static String forecast(String link, String summary) {
    return "<p>Forecast: "
        + summary
        + ". <a href=\""
        + link
        + ".nc\">NetCDF</a></p>\n<a href=\""
        + link
        + ".png\"><img loading=\"lazy\" src=\""
        + link
        + ".png\" alt=\""
        + summary
        + "\"></a>\n";
  }

  private static String link(String name) {
    return URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
