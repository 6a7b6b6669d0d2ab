package shop;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Properties;

/** The shop's configuration, with a default for everything. */
public final class Settings {
    public static String defaultLanguage = "en-GB";

    private final Properties values = new Properties();

    public static Settings load(Path file) {
        Settings settings = new Settings();
        try (Reader reader = Files.newBufferedReader(file)) {
            settings.values.load(reader);
        } catch (IOException e) {
        }
        return settings;
    }

    public Locale locale() {
        return Locale.forLanguageTag(values.getProperty("language", defaultLanguage));
    }

    public boolean isTestShop() {
        return values.getProperty("mode") == "test";
    }
}
