/*M!999999\- enable the sandbox mode */ 
-- MariaDB dump 10.19  Distrib 10.11.19-MariaDB, for debian-linux-gnu (x86_64)
--
-- Host: 127.0.0.1    Database: zoo
-- ------------------------------------------------------
-- Server version	8.4.2

/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET @OLD_CHARACTER_SET_RESULTS=@@CHARACTER_SET_RESULTS */;
/*!40101 SET @OLD_COLLATION_CONNECTION=@@COLLATION_CONNECTION */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */;
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */;

--
-- Table structure for table `extra`
--

DROP TABLE IF EXISTS `extra`;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `extra` (
  `id` bigint unsigned DEFAULT NULL,
  `never` datetime NOT NULL DEFAULT '0000-00-00 00:00:00',
  `stars` tinyint(1) DEFAULT NULL,
  `span` time DEFAULT NULL,
  `is_on` bit(1) DEFAULT NULL,
  `mask` bit(10) DEFAULT NULL,
  `kinds` set('a','b') DEFAULT NULL,
  `made` year DEFAULT NULL,
  `code` varchar(9) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  FULLTEXT KEY `code` (`code`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

--
-- Dumping data for table `extra`
--

LOCK TABLES `extra` WRITE;
/*!40000 ALTER TABLE `extra` DISABLE KEYS */;
INSERT INTO `extra` VALUES
(18446744073709551615,'0000-00-00 00:00:00',5,'-100:00:00','','','a,b',2006,'x');
/*!40000 ALTER TABLE `extra` ENABLE KEYS */;
UNLOCK TABLES;

--
-- Table structure for table `keeper`
--

DROP TABLE IF EXISTS `keeper`;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `keeper` (
  `id` int NOT NULL AUTO_INCREMENT,
  `name` varchar(40) NOT NULL,
  `pen_id` int unsigned DEFAULT NULL,
  `since` timestamp NULL DEFAULT CURRENT_TIMESTAMP,
  PRIMARY KEY (`id`),
  UNIQUE KEY `name` (`name`),
  KEY `pen_id` (`pen_id`),
  CONSTRAINT `keeper_ibfk_1` FOREIGN KEY (`pen_id`) REFERENCES `pen` (`id`) ON DELETE SET NULL
) ENGINE=InnoDB AUTO_INCREMENT=4 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

--
-- Dumping data for table `keeper`
--

LOCK TABLES `keeper` WRITE;
/*!40000 ALTER TABLE `keeper` DISABLE KEYS */;
INSERT INTO `keeper` VALUES
(1,'ZoÃ«',1,NULL),
(2,'O\'Neil',1,NULL);
/*!40000 ALTER TABLE `keeper` ENABLE KEYS */;
UNLOCK TABLES;
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_0900_ai_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = '' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50017 DEFINER=`aludel`@`127.0.0.1`*/ /*!50003 TRIGGER `stamp` BEFORE UPDATE ON `keeper` FOR EACH ROW BEGIN SET NEW.since = now(); END 
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;

--
-- Table structure for table `odd value`
--

DROP TABLE IF EXISTS `odd value`;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `odd value` (
  `id` int NOT NULL,
  `body` text,
  `data` blob,
  `price` decimal(10,2) DEFAULT '1.50',
  `big` bigint DEFAULT NULL,
  `ratio` double DEFAULT NULL,
  `day` date DEFAULT NULL,
  `at` datetime(6) DEFAULT NULL,
  `clock` time(6) DEFAULT NULL,
  `flag` tinyint(1) DEFAULT NULL,
  `mood` enum('calm','it''s odd') DEFAULT NULL,
  `doc` json DEFAULT NULL,
  `twice` int GENERATED ALWAYS AS ((`id` * 2)) STORED,
  PRIMARY KEY (`id`),
  KEY `by_day` (`day` DESC),
  CONSTRAINT `odd value_chk_1` CHECK ((`price` >= 0))
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

--
-- Dumping data for table `odd value`
--

LOCK TABLES `odd value` WRITE;
/*!40000 ALTER TABLE `odd value` DISABLE KEYS */;
INSERT INTO `odd value` VALUES
(1,'a	b\r\n\\.\n\\N \'q\' \"d\"; -- ðŸ˜€ %_','\0\'\\\n\rÈÿ',12345678.91,9223372036854775807,-0.0015,'0987-06-05','2024-02-29 23:59:59.123456','01:02:03.500000',1,'it\'s odd','{\"a\": [1, null, \"\\\\\"]}',2),
(2,'','',0.00,-9223372036854775808,0.1,'9999-12-31','1969-12-31 00:00:00.000000','00:00:00.000000',0,'calm','[]',4),
(3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,6);
/*!40000 ALTER TABLE `odd value` ENABLE KEYS */;
UNLOCK TABLES;

--
-- Table structure for table `pen`
--

DROP TABLE IF EXISTS `pen`;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `pen` (
  `id` int unsigned NOT NULL AUTO_INCREMENT,
  `keeper_id` int NOT NULL,
  PRIMARY KEY (`id`),
  KEY `keeper_id` (`keeper_id`),
  CONSTRAINT `pen_ibfk_1` FOREIGN KEY (`keeper_id`) REFERENCES `keeper` (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

--
-- Dumping data for table `pen`
--

LOCK TABLES `pen` WRITE;
/*!40000 ALTER TABLE `pen` DISABLE KEYS */;
INSERT INTO `pen` VALUES
(1,2);
/*!40000 ALTER TABLE `pen` ENABLE KEYS */;
UNLOCK TABLES;

--
-- Temporary table structure for view `staffed`
--

DROP TABLE IF EXISTS `staffed`;
/*!50001 DROP VIEW IF EXISTS `staffed`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `staffed` AS SELECT
 NULL AS `name`,
 NULL AS `pen` */;
SET character_set_client = @saved_cs_client;

--
-- Dumping routines for database 'zoo'
--
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = '' */ ;
/*!50003 DROP PROCEDURE IF EXISTS `feed` */;
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_0900_ai_ci */ ;
DELIMITER ;;
CREATE DEFINER=`aludel`@`127.0.0.1` PROCEDURE `feed`()
BEGIN SELECT 1; SELECT ';'; END
;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;

--
-- Final view structure for view `staffed`
--

/*!50001 DROP VIEW IF EXISTS `staffed`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_0900_ai_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`aludel`@`127.0.0.1` SQL SECURITY DEFINER */
/*!50001 VIEW `staffed` AS select `k`.`name` AS `name`,`p`.`id` AS `pen` from (`keeper` `k` join `pen` `p` on((`p`.`keeper_id` = `k`.`id`))) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;

/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;

-- Dump completed on 2026-12-24 23:14:46
