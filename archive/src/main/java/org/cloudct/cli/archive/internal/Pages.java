package org.cloudct.cli.archive.internal;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cloudct.client.RecordKeys;
import org.cloudct.core.geometry.GeodeticPoint;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.Edition;
import org.cloudct.viewer.Viewer;

/**
 * The archive's table, and the page of each pass. Both read without a script, which only adds the
 * filters.
 */
final class Pages {
  /** Rows in the table's own page. The rest are in the catalogue. */
  static final int ROWS = 200;

  static final String THUMBNAIL = "thumbnail.png";
  static final String CLOUDBOWS = "cloudbows.png";

  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width">
      <title>%s</title>
      <style>
      body { font: 15px/1.4 system-ui, sans-serif; max-width: 1200px; margin: 2em auto; padding: 0 1em; color: #222 }
      h1, td { overflow-wrap: anywhere }
      table { width: 100%%; border-collapse: collapse; margin: 1em 0 }
      th, td { padding: 4px 10px; border-bottom: 1px solid #ddd; text-align: left }
      td img { display: block; width: 56px; height: 56px; object-fit: contain }
      td a { display: inline-block; min-width: 6em }
      .figure { white-space: nowrap }
      label { margin-right: 1.5em }
      img { max-width: 100%% }
      .warning { color: #a00 }
      </style>
      """;

  private static final String COLUMNS =
      "<table>\n"
          + "<thead><tr><th>Time (UTC)<th>Pass<th>Place<th>Clouds<th>Views<th>Latency of"
          + " budget<th>Cloud fraction<th>Rain<th>Flags</thead>\n";

  private Pages() {}

  static String index(Catalogue catalogue) {
    return HEAD.formatted("CloudCT archive")
        + """
        <h1>CloudCT archive</h1>
        <form id="filter" hidden>
        <label>From <input type="date" name="from"></label>
        <label>To <input type="date" name="to"></label>
        <label>Flag <select name="flag"><option value="">all passes<option value="none">no flag<option value="any">any flag<option>refused
        """
        + Arrays.stream(QualityFlag.values())
            .map(flag -> "<option>" + QualityFlag.describe(List.of(flag)))
            .collect(Collectors.joining())
        + "</select></label>\n</form>\n"
        + COLUMNS
        + "<tbody>\n"
        + catalogue.newestFirst().limit(ROWS).map(PassEntry::row).collect(Collectors.joining())
        + "</tbody>\n</table>\n<p><span id=\"count\">"
        + Math.min(ROWS, catalogue.size())
        + " of "
        + catalogue.size()
        + " passes</span> <button id=\"more\""
        + (catalogue.size() > ROWS ? "" : " hidden")
        + ">Show more</button></p>\n<script src=\"archive.js\"></script>\n";
  }

  /** Returns a pass's row, whose links start from the archive's folder. */
  static String row(AcquisitionSummary summary, PassEntry entry, boolean hasThumbnail) {
    Edition edition = summary.getEdition();
    String page = PassEntry.PASSES + "/" + link(entry.name()) + "/";
    String start =
        "<tr><td><time>"
            + Instant.ofEpochMilli(entry.time())
                .truncatedTo(ChronoUnit.SECONDS)
                .toString()
                .replace('T', ' ')
                .replace("Z", "")
            + "</time><td><a href=\""
            + page
            + "index.html\">"
            + escape(RecordKeys.acquisition(edition))
            + "</a>";
    if (!summary.getRefusal().isEmpty()) {
      return start
          + "<td colspan=\"7\" class=\"warning\">No product: "
          + escape(summary.getRefusal())
          + "</tr>\n";
    }
    GeodeticPoint place = Geometries.site(edition.getGrid()).origin();
    double east = Math.IEEEremainder(place.longitudeDegrees(), 360);
    return start
        + String.format(
            Locale.ROOT,
            "<td class=\"figure\">%.2f&deg;%s %.2f&deg;%s<td>%s<td class=\"figure\">%d of %d<td"
                + " class=\"figure%s\">%.1f of %.1f s<td>%s<td>%s<td class=\"warning\">%s</tr>%n",
            Math.abs(place.latitudeDegrees()),
            place.latitudeDegrees() < 0 ? "S" : "N",
            Math.abs(east),
            east < 0 ? "W" : "E",
            "<img loading=\"lazy\" alt=\"\" src=\""
                + (hasThumbnail ? page + THUMBNAIL : link(entry.name()) + ".png")
                + "\">",
            edition.getSatellitesUsedCount(),
            summary.getSatellitesExpected(),
            summary.getBudgetMet() ? "" : " warning",
            summary.getLatencySeconds(),
            summary.getBudgetSeconds(),
            percent(entry.cloudFraction()),
            percent(entry.rain()),
            String.join(" ", entry.flags()));
  }

  private static String percent(double share) {
    return share < 0 ? "&ndash;" : Math.round(100 * share) + "%";
  }

  /**
   * Returns a pass's page, given which files its folder has, and what each of its forecasts says,
   * by the name of its files.
   */
  static String pass(
      AcquisitionSummary summary,
      PassEntry entry,
      Predicate<String> has,
      Map<String, String> forecasts) {
    String id = escape(RecordKeys.acquisition(summary.getEdition()));
    String name = link(entry.name());
    String own = PassEntry.PASSES + "/" + name + "/";
    String start =
        HEAD.formatted(id)
            + "<base href=\"../../\">\n<p><a href=\"index.html\">All passes</a></p>\n<h1>"
            + id
            + "</h1>\n"
            + COLUMNS
            + entry.row()
            + "</table>\n";
    if (!summary.getRefusal().isEmpty()) {
      return start;
    }
    return start
        + Tiles.decode(summary.getFlagsList()).stream()
            .map(
                flag ->
                    "<p class=\"warning\">"
                        + QualityFlag.describe(List.of(flag))
                        + ": "
                        + flag.meaning()
                        + ".</p>\n")
            .collect(Collectors.joining())
        + (summary.getDiagnosis().isEmpty()
            ? ""
            : "<p class=\"warning\">Diagnosis: " + escape(summary.getDiagnosis()) + "</p>\n")
        + "<p>"
        + (has.test(Viewer.PAGE)
            ? "<a href=\"" + own + Viewer.PAGE + "\"><b>See it in 3D</b></a>"
            : "<code>cloudct view</code> shows its store in 3D")
        + " &middot; <a href=\""
        + name
        + ".zarr/\">Zarr</a> &middot; <a href=\""
        + own
        + "item.json\">STAC</a> &middot; revision "
        + summary.getEdition().getRevision()
        + ", "
        + escape(summary.getEdition().getModelId())
        + "</p>\n<img src=\""
        + name
        + ".png\" alt=\"A view, extinction and uncertainty\">\n"
        + (has.test(CLOUDBOWS)
            ? "<img loading=\"lazy\" src=\""
                + own
                + CLOUDBOWS
                + "\" alt=\"Each large cloud's cloudbow, with its fit\">\n"
            : "")
        + forecasts.entrySet().stream()
            .map(
                forecast -> {
                  String files = "forecasts/" + name + "/" + link(forecast.getKey());
                  return "<p>Forecast: "
                      + escape(forecast.getValue())
                      + ". <a href=\""
                      + files
                      + ".nc\">NetCDF</a></p>\n<img loading=\"lazy\" src=\""
                      + files
                      + ".png\" alt=\"Maps of the forecast\">\n";
                })
            .collect(Collectors.joining());
  }

  static String link(String name) {
    return URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
